import { once } from "node:events";
import { expect, it, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { Feed } from "../../lib/client/stream/feed.ts";
import { eventually, LIST_ACME, orderOf, venueInProcess } from "../support/venue.ts";

const ROUNDS = 20;

/** Seeded orders around $10.00, some hidden and some with a reserve, and cancels of earlier ones. */
function flowOf(round) {
  let state = round + 1;
  const below = (bound) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % bound;
  };
  return Array.from({ length: 100 }, (_, i) => {
    if (below(5) === 0)
      return { type: "cancel", symbol: "ACME", mpid: "ALFA", clientOrderId: `${below(round + 1)}-${below(100)}` };
    const side = below(2) ? "buy" : "sell";
    const price = (((side === "buy" ? 985 : 996) + below(20)) / 100).toFixed(2);
    const more = [{ orderType: "nonDisplayed" }, { quantity: 900, displayQuantity: 100 }][below(8)];
    return orderOf("ALFA", `${round}-${i}`, side, 100 * (1 + below(5)), price, more);
  });
}

/** Orders that leave the book alone, but whose reports help to fill the system's buffers for a reader that has stalled. */
function fillerOf(round) {
  return Array.from({ length: 900 }, (_, i) =>
    orderOf("ALFA", `filler-${round}-${i}`, "buy", 100, "9.00", { timeInForce: "IOC" }),
  );
}

/** It keeps the book from one snapshot and the updates, and never asks again: a gap would leave it behind. */
async function depthSubscriber(url) {
  const socket = new WebSocket(`${url.replace("http", "ws")}/v1/stream`);
  onTestFinished(() => socket.terminate());
  const levels = new Map();
  const applyLevel = ({ side, price, quantity }) =>
    quantity ? levels.set(`${side} ${price}`, quantity) : levels.delete(`${side} ${price}`);
  const feed = new Feed({ onSnapshot: (items) => items.forEach(applyLevel), onMessage: applyLevel }, undefined);
  socket.on("message", (text) => {
    const frame = JSON.parse(text);
    if (frame.type === "snapshot") feed.receiveSnapshot(frame);
    if (frame.type === "update") feed.receiveMessages(frame.messages);
  });
  await once(socket, "open");
  socket.send(JSON.stringify({ action: "subscribe", channel: "depth", symbol: "ACME" }));
  return { socket, levels };
}

function displayedBy({ bids, asks }) {
  const levels = new Map();
  for (const [side, rows] of Object.entries({ buy: bids, sell: asks })) {
    for (const { displayPrice, quantity } of rows.filter((row) => row.displayPrice !== null)) {
      levels.set(`${side} ${displayPrice}`, (levels.get(`${side} ${displayPrice}`) ?? 0) + quantity);
    }
  }
  return levels;
}

it("brings 100 subscribers to the engine's displayed book, and drops one that never reads", async () => {
  const venue = await venueInProcess({ start: "2026-03-02 10:00" });
  await venue.run(LIST_ACME);
  await venue.newMember("ALFA");
  const reports = { channel: "executions", mpid: "ALFA" };
  const { socket: stalled } = await venue.subscribe(reports, venue.keys.operator);
  stalled.on("error", () => {});
  stalled.pause();
  for (const more of [{ ...reports, channel: "dropCopy" }, { channel: "depth" }]) {
    stalled.send(JSON.stringify({ action: "subscribe", ...more }));
  }

  // Five join in each round, while its orders run.
  const subscribers = [];
  for (let round = 0; round < ROUNDS; round++) {
    const joining = Promise.all(Array.from({ length: 100 / ROUNDS }, () => depthSubscriber(venue.url)));
    await venue.run(...flowOf(round), ...fillerOf(round));
    subscribers.push(...(await joining));
  }

  const book = displayedBy((await venue.run({ type: "book", symbol: "ACME" })).find(({ type }) => type === "book"));
  expect(book.size).toBeGreaterThan(10);
  await eventually(() => expect(subscribers.map(({ levels }) => levels)).toEqual(Array(100).fill(book)));
  // Only a write tells a socket that does not read that its peer has closed it.
  await eventually(() => {
    if (stalled.readyState === WebSocket.OPEN) stalled.ping();
    expect(stalled.readyState).toBe(WebSocket.CLOSED);
  });
  expect(subscribers.filter(({ socket }) => socket.readyState !== WebSocket.OPEN)).toEqual([]);
});
