import { after, dayOf, SECOND as ENGINE_SECOND, timeOfDay } from "../../lib/engine/time.ts";

export const SYMBOLS = ["AAPL", "MSFT"];
export const MEMBERS = ["ABCD", "WXYZ"];
export const LISTING = { previousClose: 100_000 };

/** Just before the opening cross, in a quiet hour, just before the closing cross and just before the day's end. */
const STARTS = [timeOfDay(9, 29, 57), timeOfDay(11, 0, 0), timeOfDay(15, 59, 57), timeOfDay(19, 59, 57)];

/** Enough events for the projector to store the book, and for the publisher to store a snapshot of the feeds. */
const FLOOD_ORDERS = 4_000;
/** Two commands of this length do not fit one message. */
const PADDING = "x".repeat(125_000);

export const isPoison = (command) => command.clientOrderId?.startsWith("poison") === true;

export function startOf(random) {
  return { day: dayOf(2026, 3, 2), nanos: random.pick(STARTS) };
}

/** One member's requests. Their commands are stamped when they are sent. */
export class Workload {
  constructor({ random, faults }, mpid, start) {
    this.random = random;
    this.faults = faults;
    this.mpid = mpid;
    this.start = start;
    this.requests = 0;
    this.orders = 0;
  }

  next() {
    const { random } = this;
    const request = { symbol: SYMBOLS[random.oneIn(4) ? 1 : 0], requestId: `${this.mpid}-${++this.requests}` };
    if (random.oneIn(8_000)) return { ...request, commands: Array.from({ length: FLOOD_ORDERS }, () => this.order()) };
    if (random.oneIn(120)) return { ...request, commands: [0, 1].map(() => ({ ...this.order(), note: PADDING })) };
    return { ...request, commands: Array.from({ length: random.pick([1, 1, 2, 5]) }, () => this.command()) };
  }

  command() {
    const { random, mpid } = this;
    if (this.faults.occurs("engineThrows")) return { ...this.order(), clientOrderId: `poison-${this.orders}` };
    const earlier = { mpid, clientOrderId: `order-${random.between(1, this.orders + 1)}` };
    if (random.oneIn(8)) return { type: "cancel", ...earlier, ...(random.oneIn(2) && { quantity: 50 }) };
    if (random.oneIn(8)) return { type: "replace", ...earlier, price: this.price() };
    const expireAt = after(this.start, random.between(2, 20) * ENGINE_SECOND);
    const terms = random.pick([
      {},
      {},
      { timeInForce: "SIOC" },
      { timeInForce: "MDAY" },
      { timeInForce: "SHEX", attributes: { expireAt } },
      { orderType: "nonDisplayed" },
      { quantity: 500, attributes: { displayQuantity: 100 } },
    ]);
    return { ...this.order(), ...terms };
  }

  order() {
    const { random, mpid } = this;
    const terms = { side: random.pick(["buy", "sell"]), quantity: 50 * random.between(1, 6), price: this.price() };
    return { type: "order", mpid, clientOrderId: `order-${++this.orders}`, ...terms };
  }

  price() {
    return LISTING.previousClose + 100 * this.random.between(-3, 3);
  }
}
