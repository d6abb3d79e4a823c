import { parsePrice } from "../../../protocol/fields.ts";
import { RestingOrders } from "../resting-orders.ts";
import { type Bot, limitAt, SIDES, tickAt } from "../turn.ts";

const RUNGS = 10;
/** A rung may drift this much further out before it is cancelled, so that a wavering price makes little work. */
const SLACK_RUNGS = 4;

/** Rests a ladder of anonymous orders behind the market makers' quotes. */
export function depthProvider(mpid: string): Bot {
  const resting = new RestingOrders(mpid);
  return {
    act(turn) {
      const { fair, dice, character } = turn;
      const tick = tickAt(fair);
      const gap = tick * Math.max(1, Math.round((fair * character.spread) / 2 / tick));
      resting.cancelStale(turn, ({ sign, price }) => {
        const distance = sign * (fair - price);
        return distance < turn.spread / 2 || distance > turn.spread + (RUNGS + SLACK_RUNGS) * gap;
      });
      for (const sign of SIDES) {
        const held = new Set(resting.all.filter((order) => order.sign === sign).map(({ price }) => price));
        const first = sign * Math.floor((sign * fair - turn.spread) / gap) * gap;
        for (let rung = 0; rung < RUNGS; rung++) {
          const level = first - sign * rung * gap;
          const price = limitAt(sign, level);
          if (level <= 0 || held.has(parsePrice(price))) continue;
          const order = { sign, price: parsePrice(price), until: turn.now + dice.between(60, 600) };
          resting.enter(turn, order, { price, quantity: dice.lots(character.usualShares * (2 + rung / 2)) });
        }
      }
    },
    hear: (event) => resting.hear(event),
    get remembered() {
      return resting.all.length;
    },
  };
}
