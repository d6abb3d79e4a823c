import { BUY, type Sign } from "../../../engine/prices.ts";
import { type Bot, eitherSide, limitAt } from "../turn.ts";

/** The seconds before each cross at which entry ends (Rules 4702(b)(8) to (13)), and how much larger its orders are. */
const CROSSES = {
  open: { market: "MOO", marketUntil: 120, limit: "LOO", limitUntil: 120, imbalanceOnly: "OIO", size: 4 },
  close: { market: "MOC", marketUntil: 300, limit: "LOC", limitUntil: 120, imbalanceOnly: "IO", size: 8 },
} as const;

const FROM_SECONDS = 15 * 60;
const SECONDS_BETWEEN_ORDERS = 12;
const SECONDS_BETWEEN_OFFSETS = 4;

/** Funds that trade in a cross. They lean to one side, and at the end imbalance-only orders lean against them. */
export function crossFlow(cross: "open" | "close", mpids: Readonly<Record<"buyer" | "seller", string>>): Bot {
  const terms = CROSSES[cross];
  const mpidOf = (sign: Sign) => (sign === BUY ? mpids.buyer : mpids.seller);
  let chanceOfBuying: number | undefined;
  return {
    act(turn) {
      const { dice, fair, character } = turn;
      const left = turn.secondsUntil[cross];
      if (left <= 0 || left > FROM_SECONDS) return;
      if (chanceOfBuying === undefined) {
        const lean = eitherSide(dice);
        chanceOfBuying = 0.5 + lean * dice.between(0.08, 0.2);
        // One block sets the side, so that there is an imbalance to watch.
        const quantity = character.usualShares * terms.size * Math.round(dice.between(10, 16));
        if (left > terms.marketUntil) turn.order(mpidOf(lean), lean, { quantity, orderType: terms.market });
      }
      const isLate = left <= terms.limitUntil;
      const expected = turn.seconds / (isLate ? SECONDS_BETWEEN_OFFSETS : SECONDS_BETWEEN_ORDERS);
      for (const quantity of dice.arrivals(expected, character.usualShares * (isLate ? 1 : terms.size), 10)) {
        const sign = eitherSide(dice, isLate ? 1 - chanceOfBuying : chanceOfBuying);
        const mpid = mpidOf(sign);
        const reach = fair * character.volatility * 0.1;
        if (isLate) {
          turn.order(mpid, sign, {
            quantity,
            orderType: terms.imbalanceOnly,
            price: limitAt(sign, fair + sign * reach),
          });
        } else if (left > terms.marketUntil && dice.chance(0.3)) {
          turn.order(mpid, sign, { quantity, orderType: terms.market });
        } else {
          const price = limitAt(sign, fair + reach * dice.normal());
          turn.order(mpid, sign, { quantity, orderType: terms.limit, price });
        }
      }
    },
  };
}
