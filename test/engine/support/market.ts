import { Engine } from "../../../lib/engine/index.ts";
import { Exchange } from "../../../lib/index.ts";

export const throughJson = (value) => JSON.parse(JSON.stringify(value));

export function fillsOf(events) {
  const fills = {};
  for (const { buy, sell, quantity } of events.filter(({ type }) => type === "trade")) {
    for (const { clientOrderId } of [buy, sell]) fills[clientOrderId] = (fills[clientOrderId] ?? 0) + quantity;
  }
  return fills;
}

/** One symbol, driven as a file would drive it, and read back in short lines. */
class TestMarket {
  exchange = new Exchange();
  events = [];
  owners = new Map();

  send(type, fields = {}) {
    this.events.push(...this.exchange.apply({ type, symbol: "ABCD", ...fields }));
    return this;
  }

  at(at) {
    return this.send("tick", { at });
  }

  get engine() {
    return this.exchange.engines.get("ABCD");
  }

  /** Goes on from the saved state, as a new matcher would. */
  restored() {
    this.exchange.engines.set("ABCD", Engine.restore(throughJson(this.engine.save())));
    return this;
  }

  order(clientOrderId, quantity, price, fields) {
    this.owners.set(clientOrderId, fields.mpid);
    return this.send("order", { clientOrderId, quantity, ...(price && { price }), ...fields });
  }

  buy(id, quantity, price, more = {}) {
    return this.order(id, quantity, price, { mpid: "BUYR", side: "buy", ...more });
  }

  sell(id, quantity, price, more = {}) {
    return this.order(id, quantity, price, { mpid: "SELR", side: "sell", ...more });
  }

  /** Another market's quote, of a round lot on each side. A side that is null is withdrawn. */
  away(bid, ask, more = {}) {
    return this.send("awayQuote", { venue: "PCX", ...(bid && { bid }), ...(ask && { ask }), ...more });
  }

  change(type, clientOrderId, fields) {
    return this.send(type, { mpid: this.owners.get(clientOrderId), clientOrderId, ...fields });
  }

  cancel(id, fields) {
    return this.change("cancel", id, fields);
  }

  replace(id, fields) {
    return this.change("replace", id, fields);
  }

  all(type) {
    return this.events.filter((event) => event.type === type);
  }

  last(type) {
    return this.all(type).at(-1);
  }

  /** "b 100 @ 11.00", followed by "hidden" or "shown at 10.99" unless it is displayed where it ranks. */
  side(name) {
    return this.send("book")
      .last("book")
      [name].map(({ clientOrderId, quantity, price, displayPrice }) => {
        const display = displayPrice === null ? " hidden" : displayPrice === price ? "" : ` shown at ${displayPrice}`;
        return `${clientOrderId} ${quantity} @ ${price}${display}`;
      });
  }

  bids() {
    return this.side("bids");
  }

  asks() {
    return this.side("asks");
  }

  /** "buyer/seller 100 @ 10.00" */
  trades() {
    return this.all("trade").map((t) => `${t.buy.clientOrderId}/${t.sell.clientOrderId} ${t.quantity} @ ${t.price}`);
  }

  /** "close 500 @ 20.00 at 16:00:00" */
  crosses() {
    return this.all("cross").map((cross) => `${cross.kind} ${cross.quantity} @ ${cross.price} at ${clockOf(cross)}`);
  }

  /** "PCX 300 @ 10.02", followed by the instruction unless it is immediate. */
  routes() {
    return this.all("routed").map(({ venue, quantity, price, instruction }) =>
      `${venue} ${quantity} @ ${price ?? "market"} ${instruction}`.replace(" immediate", ""),
    );
  }

  /** "PCX 100 @ 10.02" */
  awayFills() {
    return this.all("awayFill").map(({ venue, quantity, price }) => `${venue} ${quantity} @ ${price}`);
  }

  /** Another market's offer, with no bid. */
  offer(venue, askSize, ask) {
    return this.away(null, ask, { venue, askSize });
  }

  link(venue) {
    return this.send("awayMarket", { venue, linked: true });
  }

  /** A linked market's answer, which is its last unless `done` is false. */
  report(routeId, executed, price, done = true) {
    return this.send("routeReport", { routeId, executed, ...(price && { price }), done });
  }

  fills() {
    return fillsOf(this.events);
  }

  /** "b reason" */
  rejections() {
    return this.all("rejected").map(({ clientOrderId, request, reason }) => `${clientOrderId ?? request} ${reason}`);
  }

  /** "b 100 reason" */
  cancellations() {
    return this.all("cancelled").map(({ clientOrderId, quantity, reason }) => `${clientOrderId} ${quantity} ${reason}`);
  }
}

export const clockOf = ({ time }) => time.slice(11, 19);
export const stampOf = ({ time }) => `${time.slice(0, 10)} ${time.slice(11, 19)}`;

export function marketAt(at, listing = {}) {
  return new TestMarket().send("list", { at, previousClose: "10.00", luld: false, ...listing });
}

export const openMarket = (listing) => marketAt("10:00:00", listing);
/** An open market in which another market quotes both sides. */
export const quoted = (bid = "11.00", ask = "11.06") => openMarket({ previousClose: "11.00" }).away(bid, ask);
export const offeredAt = (ask) => openMarket().away("10.90", ask);

export const as = (orderType, more) => ({ orderType, ...more });
export const lasting = (timeInForce, more) => ({ timeInForce, ...more });
