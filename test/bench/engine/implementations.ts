import { Engine } from "crossbook/engine";
import { OrderBook } from "nodejs-order-book";
import { BareBook } from "./bare-book.ts";
import { CANCEL, ENTER, IMMEDIATE, REPLACE, START_PRICE } from "./workloads.ts";

export const MONDAY = 20_514;
const TEN_O_CLOCK = 36e12;
const MEMBERS = Array.from({ length: 16 }, (_, index) => `MB${10 + index}`);

// Each implementation converts a message in `prepare`, which is not timed, runs it in `apply`, and reports each trade.

function crossbook(onTrade, { protections = true, previousClose = START_PRICE } = {}) {
  const engine = new Engine("ABCD");
  let nanos = TEN_O_CLOCK;
  const switches = { luld: protections, limitOrderProtection: protections };
  engine.apply({ type: "list", at: { day: MONDAY, nanos }, previousClose, ...switches });
  return {
    prepare(kind, id, isBuy, price, quantity) {
      nanos += 1_000_000;
      const [at, mpid, clientOrderId] = [{ day: MONDAY, nanos }, MEMBERS[id % MEMBERS.length], String(id)];
      if (kind === CANCEL) return { type: "cancel", at, mpid, clientOrderId, quantity: quantity || undefined };
      if (kind === REPLACE) return { type: "replace", at, mpid, clientOrderId, price, openQuantity: quantity };
      const timeInForce = kind === IMMEDIATE ? "SIOC" : "SDAY";
      return { type: "order", at, mpid, clientOrderId, side: isBuy ? "buy" : "sell", quantity, price, timeInForce };
    },
    apply(command) {
      for (const event of engine.apply(command)) {
        if (event.type === "trade")
          onTrade((event.taker === "buy" ? event.sell : event.buy).clientOrderId, event.price, event.quantity);
        else if (event.type === "rejected") throw new Error(event.message);
      }
    },
  };
}

const plain = (kind, id, isBuy, price, quantity) => ({ kind, id: String(id), isBuy: isBuy === 1, price, quantity });

function bare(onTrade) {
  const book = new BareBook(onTrade);
  return {
    prepare: plain,
    apply({ kind, id, isBuy, price, quantity }) {
      if (kind === CANCEL) book.cancel(id, quantity);
      else if (kind === REPLACE) book.replace(id, price, quantity);
      else book.enter(id, isBuy, price, quantity, kind === IMMEDIATE);
    },
  };
}

function peer(onTrade) {
  const book = new OrderBook();
  function report(id, { done, partial, partialQuantityProcessed }) {
    for (const order of done) if (order.id !== id) onTrade(order.id, order.price, order.size);
    if (partial !== null && partial.id !== id) onTrade(partial.id, partial.price, partialQuantityProcessed);
  }
  return {
    prepare: plain,
    apply({ kind, id, isBuy, price, quantity: size }) {
      if (kind === REPLACE) report(id, book.modify(id, { price, size }));
      else if (kind !== CANCEL) {
        report(
          id,
          book.limit({ id, side: isBuy ? "buy" : "sell", size, price, timeInForce: kind === ENTER ? "GTC" : "IOC" }),
        );
      } else {
        const left = size === 0 ? 0 : (book.order(id)?.size ?? 0) - size;
        if (left > 0) book.modify(id, { size: left });
        else book.cancel(id);
      }
    },
  };
}

export const IMPLEMENTATIONS = { crossbook, bare, peer };
