import { Client } from "soupbintcp";
import { onTestFinished } from "vitest";
import { decode } from "../../../lib/formats/itch/codec.ts";
import { startItch } from "../../../lib/gateways/itch/index.ts";
import { parsePrice } from "../../../lib/protocol/fields.ts";
import { PASSWORD } from "../support.ts";

export async function startItchFeed(context, options = {}) {
  const itch = await startItch(context, { port: 0, ...options });
  onTestFinished(() => itch.stop());
  return itch;
}

/** Logs in with the npm package `soupbintcp`. `answer` is Login Accepted or Login Rejected. */
export async function logIn(port, login = {}) {
  const client = new Client({ host: "127.0.0.1", port });
  onTestFinished(() => client.end());
  const listener = { bytes: [], messages: [], isOver: false };
  client.on("message", (bytes) => {
    listener.bytes.push(Buffer.from(bytes));
    listener.messages.push(decode(bytes));
  });
  client.on("ending", () => (listener.isOver = true));
  client.on("error", () => {});
  const usual = { username: "ALFA", password: PASSWORD, requestedSession: "", requestedSequenceNumber: 1 };
  client.on("connect", () => client.login({ ...usual, ...login }));
  const answer = await new Promise((resolve) => client.on("accept", resolve).on("reject", resolve));
  return Object.assign(listener, { answer });
}

/** The books that the messages alone give. It throws at a message that does not fit those before it. */
export function booksFrom(messages) {
  const [orders, stocks] = [new Map(), new Map()];
  for (const message of messages) {
    const { type, reference, newReference = reference, locate } = message;
    if (type === "R") stocks.set(locate, message.stock);
    if (!"AFECXDU".includes(type)) continue;
    const order = orders.get(reference);
    const isAdd = "AF".includes(type);
    const left = "ECX".includes(type) ? order?.shares - message.shares : 0;
    if (!stocks.has(locate) || isAdd === (order !== undefined) || left < 0) {
      throw new Error(`out of place: ${JSON.stringify(message)}`);
    }
    if (left > 0) orders.set(reference, { ...order, shares: left });
    else orders.delete(reference);
    if (isAdd || type === "U") orders.set(newReference, { ...order, ...message });
  }
  const levels = (locate, side) => {
    const shares = new Map();
    for (const order of orders.values()) {
      if (order.locate === locate && order.side === side)
        shares.set(order.price, (shares.get(order.price) ?? 0) + order.shares);
    }
    return [...shares].sort(([a], [b]) => (side === "B" ? b - a : a - b));
  };
  return Object.fromEntries(
    [...stocks].map(([locate, stock]) => [stock, { bids: levels(locate, "B"), asks: levels(locate, "S") }]),
  );
}

/** The venue's displayed books, in the same shape. */
export async function booksAt(client) {
  const levels = (side) => side.map(({ price, quantity }) => [parsePrice(price), quantity]);
  const books = {};
  for (const { symbol } of await client.symbols()) {
    const { bids, asks } = await client.book(symbol, { levels: 1000 });
    books[symbol] = { bids: levels(bids), asks: levels(asks) };
  }
  return books;
}
