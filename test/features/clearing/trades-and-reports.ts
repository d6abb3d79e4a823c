import { expect } from "vitest";

/** Decimal dollars as a whole number of $0.0000000001. */
export function parseExact(dollars) {
  const [whole, fraction = ""] = dollars.split(".");
  return BigInt(whole + fraction.padEnd(10, "0"));
}

export function order(mpid, clientOrderId, side, quantity, price, more = {}) {
  return { type: "order", symbol: "AAPL", mpid, clientOrderId, side, quantity, ...(price && { price }), ...more };
}

let orders = 0;

/** The seller rests, and the buyer takes. */
export function matchingOrders(buyer, seller, quantity, price, more = {}) {
  return [
    order(seller, `s${++orders}`, "sell", quantity, price, more),
    order(buyer, `b${orders}`, "buy", quantity, price, more),
  ];
}

export function breakOf({ symbol, tradeId, time, price, quantity, buy, sell }) {
  const keyOf = ({ mpid, clientOrderId }) => ({ mpid, clientOrderId });
  return { type: "breakTrade", symbol, tradeId, tradedAt: time, price, quantity, buy: keyOf(buy), sell: keyOf(sell) };
}

/** Runs commands that must all be accepted, and returns their trades. */
export async function runAccepted(venue, ...commands) {
  const { status, body } = await venue.run(...commands.flat());
  expect([status, body.detail, body.events?.filter(({ type }) => type === "rejected")]).toEqual([200, undefined, []]);
  return body.events.filter(({ type }) => type === "trade");
}

export async function report(caller, name, query = "") {
  const { status, body } = await caller.get(`/v1/clearing/${name}?${query}`);
  expect([status, body.detail]).toEqual([200, undefined]);
  return body[name] ?? body.statements;
}

export function rowsOf(records, fields) {
  return records.map((record) =>
    fields
      .split(" ")
      .map((field) => String(record[field]))
      .join(" "),
  );
}

export async function fileOf(caller, query = "") {
  let text = "";
  for (let after = ""; after !== null; ) {
    const { csv, next } = (await caller.get(`/v1/clearing/file?${query}${after}`)).body;
    text += csv;
    after = next && `&after=${next}`;
  }
  return text;
}
