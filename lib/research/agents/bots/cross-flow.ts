import { BUY, type Sign } from "../../../engine/prices.ts";
import { type Bot, limitAt, randomSide } from "../bot.ts";

/** The seconds before each cross at which entry ends (Rules 4702(b)(8) to (13)), and how much larger its orders are. */
const CROSSES = {
  open: { market: "MOO", marketUntil: 120, limit: "LOO", limitUntil: 120, imbalanceOnly: "OIO", size: 4 },
  close: { market: "MOC", marketUntil: 300, limit: "LOC", limitUntil: 120, imbalanceOnly: "IO", size: 8 },
} as const;

const ENTRY_WINDOW_SECONDS = 15 * 60;
const SECONDS_BETWEEN_ORDERS = 12;
const SECONDS_BETWEEN_OFFSETS = 4;

/** Funds that trade in a cross. They favour one side, and late imbalance-only orders favour the other. */
export function crossFlow(cross: "open" | "close", mpids: Readonly<Record<"buyer" | "seller", string>>): Bot {
  const terms = CROSSES[cross];
  const mpidOf = (sign: Sign) => (sign === BUY ? mpids.buyer : mpids.seller);
  let buyProbability: number | undefined;
  return {
    act(step) {
      const { random, fair, profile } = step;
      const secondsLeft = step.secondsUntil[cross];
      if (secondsLeft <= 0 || secondsLeft > ENTRY_WINDOW_SECONDS) return;
      if (buyProbability === undefined) {
        const heavySide = randomSide(random);
        buyProbability = 0.5 + heavySide * random.between(0.08, 0.2);
        // One block sets the side, so that there is an imbalance to watch.
        const quantity = profile.usualShares * terms.size * Math.round(random.between(10, 16));
        if (secondsLeft > terms.marketUntil)
          step.order(mpidOf(heavySide), heavySide, { quantity, orderType: terms.market });
      }
      const isLate = secondsLeft <= terms.limitUntil;
      const expected = step.elapsedSeconds / (isLate ? SECONDS_BETWEEN_OFFSETS : SECONDS_BETWEEN_ORDERS);
      for (const quantity of random.arrivals(expected, profile.usualShares * (isLate ? 1 : terms.size), 10)) {
        const sign = randomSide(random, isLate ? 1 - buyProbability : buyProbability);
        const mpid = mpidOf(sign);
        const priceRange = fair * profile.volatility * 0.1;
        if (isLate) {
          step.order(mpid, sign, {
            quantity,
            orderType: terms.imbalanceOnly,
            price: limitAt(sign, fair + sign * priceRange),
          });
        } else if (secondsLeft > terms.marketUntil && random.chance(0.3)) {
          step.order(mpid, sign, { quantity, orderType: terms.market });
        } else {
          const price = limitAt(sign, fair + priceRange * random.normal());
          step.order(mpid, sign, { quantity, orderType: terms.limit, price });
        }
      }
    },
  };
}
