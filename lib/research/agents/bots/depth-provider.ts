import { parsePrice } from "../../../protocol/fields.ts";
import { type Bot, limitAt, SIDES, tickAt } from "../bot.ts";
import { RestingOrders } from "../resting-orders.ts";

const LEVELS = 10;
/** An order may drift this many levels too far out before it is cancelled, so small price moves cause few cancels. */
const SLACK_LEVELS = 4;

/** Rests a ladder of anonymous orders behind the market makers' quotes. */
export function depthProvider(mpid: string): Bot {
  const resting = new RestingOrders(mpid);
  return {
    act(step) {
      const { fair, random, profile } = step;
      const tick = tickAt(fair);
      const gap = tick * Math.max(1, Math.round((fair * profile.spread) / 2 / tick));
      resting.cancelStale(step, ({ sign, price }) => {
        const distance = sign * (fair - price);
        return distance < step.spread / 2 || distance > step.spread + (LEVELS + SLACK_LEVELS) * gap;
      });
      for (const sign of SIDES) {
        const restingPrices = new Set(resting.all.filter((order) => order.sign === sign).map(({ price }) => price));
        const first = sign * Math.floor((sign * fair - step.spread) / gap) * gap;
        for (let depth = 0; depth < LEVELS; depth++) {
          const level = first - sign * depth * gap;
          const price = limitAt(sign, level);
          if (level <= 0 || restingPrices.has(parsePrice(price))) continue;
          const order = { sign, price: parsePrice(price), expiresAtSeconds: step.nowSeconds + random.between(60, 600) };
          resting.enter(step, order, { price, quantity: random.lots(profile.usualShares * (2 + depth / 2)) });
        }
      }
    },
    onEvent: (event) => resting.onEvent(event),
    get trackedOrders() {
      return resting.all.length;
    },
  };
}
