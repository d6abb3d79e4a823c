import { randomOf } from "../../engine/support/flow.ts";
import { BareBook } from "./bare-book.ts";

/** A message is five whole numbers: its kind, the order's number, 1 to buy, a price in $0.0001, and shares. */
export const [ENTER, IMMEDIATE, REPLACE, CANCEL] = [0, 1, 2, 3];
export const WIDTH = 5;
export const START_PRICE = 1_000_000;
const CENT = 100;

export const SHAPES = {
  still: { resting: 20_000, levels: 60, steps: 0, fall: 0 },
  normal: { resting: 3_000, levels: 300, steps: 1, fall: 0 },
  crash: { resting: 3_000, levels: 300, steps: 1, fall: 0.6 },
};

/** Of the orders 15% are IOC, and a fifth of the others are replaced. Cancels hold the book at its size. */
export function workload({ resting, levels, steps, fall }, length) {
  const { below, chance } = randomOf(1);
  const messages = new Int32Array(length * WIDTH);
  const book = new BareBook(() => {});
  const entered = [];
  let [count, orders, walk] = [0, 0, 0];
  const send = (...message) => count < length && messages.set(message, count++ * WIDTH);
  function pickResting(removes) {
    for (;;) {
      const index = below(entered.length);
      const order = book.orders.get(entered[index]);
      if (order === undefined || removes) entered[index] = entered[entered.length - 1];
      if (order === undefined || removes) entered.pop();
      if (order !== undefined) return order;
    }
  }
  while (count < length) {
    if (steps > 0 && below(200) === 0) walk += walk > 150 ? -1 : walk < -150 ? 1 : below(3) - 1;
    const centre = Math.round((START_PRICE * (1 - (fall * count) / length)) / CENT + walk) * CENT;
    const passive = (isBuy) => centre + (isBuy ? -1 : 1) * (1 + below(levels / 2)) * CENT;
    const isBuy = chance(50);
    const isImmediate = chance(15);
    const price = isImmediate ? centre + (isBuy ? 5 : -5) * CENT : passive(isBuy);
    const quantity = isImmediate ? 100 : 100 * (1 + below(5));
    send(isImmediate ? IMMEDIATE : ENTER, ++orders, isBuy, price, quantity);
    book.enter(orders, isBuy, price, quantity, isImmediate);
    if (!isImmediate) entered.push(orders);
    if (!isImmediate && book.orders.size > 0 && chance(20)) {
      const { id, level, quantity: open } = pickResting(false);
      const moved = passive(level.side.sign > 0);
      const newPrice = moved === level.price ? moved - level.side.sign * CENT : moved;
      send(REPLACE, id, level.side.sign > 0, newPrice, open);
      book.replace(id, newPrice, open);
    }
    if (book.orders.size > resting) {
      const { id } = pickResting(true);
      send(CANCEL, id, 0, 0, 0);
      book.cancel(id);
    }
  }
  return messages;
}
