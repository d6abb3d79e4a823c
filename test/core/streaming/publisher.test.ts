import { setTimeout as sleep } from "node:timers/promises";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { subscriptionsTo } from "../../../lib/core/streaming/connections.ts";
import { addKey, keyIdOf, OPERATOR, revokeKey } from "../../../lib/core/venue/keys.ts";
import { addListing } from "../../../lib/core/venue/listings.ts";
import { addMember } from "../../../lib/features/members/members.ts";
import { createPublisher, createSocket } from "../../../lib/runtimes/handlers.ts";
import { order, usePipeline } from "../../support/pipeline.ts";
import { soak } from "../../support/soak.ts";
import { crossingOrders, publish, streamEvent } from "../../support/streams.ts";
import { eventually } from "../../support/venue.ts";

const pipeline = usePipeline();
const TRADES = { action: "subscribe", channel: "trades", symbol: "AAPL" };
const EXECUTIONS = { action: "subscribe", channel: "executions" };

const socket = (eventType, connectionId, more) =>
  createSocket(pipeline.services)({ requestContext: { eventType, connectionId }, ...more });
const framesTo = (id) => pipeline.services.posts.filter((post) => post.connectionId === id).map((post) => post.text);
const messagesTo = (id) => framesTo(id).flatMap((frame) => JSON.parse(frame).messages ?? []);
const seqsTo = (id) => messagesTo(id).map((message) => message.seq);
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

async function sendRequest(id, request) {
  await socket("MESSAGE", id, { body: typeof request === "string" ? request : JSON.stringify(request) });
  return JSON.parse(framesTo(id).at(-1));
}

async function open(id, key, ...requests) {
  await socket("CONNECT", id, { headers: key ? { Authorization: `Bearer ${key}` } : {} });
  for (const request of requests) expect((await sendRequest(id, request)).type).not.toBe("error");
}

async function trade(count, name) {
  await pipeline.ask(crossingOrders(count, name));
  return publish(pipeline.services);
}

beforeEach(async () => {
  await addListing(pipeline.services, { symbol: "AAPL" }, "test");
  await addKey(pipeline.services, { role: "orderEntry", mpid: "ABCD" }, "member-key", "test");
  await addKey(pipeline.services, OPERATOR, "operator-key", "test");
});

describe("the publisher", () => {
  it("sends each trade once, in order, to the bus and in frames that fit", async () => {
    await open("a", null, TRADES, TRADES, { ...TRADES, symbol: undefined });
    await trade(3_000);
    await publish(pipeline.services);
    expect(seqsTo("a")).toEqual(upTo(3_000));
    expect(Math.max(...framesTo("a").map((frame) => Buffer.byteLength(frame)))).toBeLessThanOrEqual(32_000);
    expect(pipeline.services.busEvents.map(({ detail }) => detail.tradeId)).toEqual(upTo(3_000));
    expect(pipeline.services.busEvents[0]).toMatchObject({ detailType: "trade", detail: { sell: { mpid: "WXYZ" } } });
  });

  it("numbers a member's reports apart from all else, whoever listens", async () => {
    await trade(1, "early");
    await open("member", null, { action: "authenticate", key: "member-key" }, EXECUTIONS);
    await open("operator", "operator-key", { ...EXECUTIONS, mpid: "ABCD" });
    await pipeline.ask([order("h", "sell", { mpid: "WXYZ", orderType: "nonDisplayed", price: 110_000 })]);
    await trade(1);
    expect(messagesTo("member")).toMatchObject([
      { seq: 3, type: "accepted", clientOrderId: "ob0" },
      { seq: 4, type: "trade", buy: { clientOrderId: "ob0", openQuantity: 0 } },
    ]);
    expect(framesTo("member").join()).not.toMatch(/WXYZ|os0/);
    expect(messagesTo("operator")).toEqual(messagesTo("member"));
  });

  it("repeats messages under the same numbers after a crash before its checkpoint", async () => {
    await open("a", null, TRADES);
    await pipeline.ask(crossingOrders(2));
    pipeline.services.intercept = (call, send) => (call.name === "put" ? Promise.reject(new Error("x")) : send());
    expect((await publish(pipeline.services)).batchItemFailures).toHaveLength(1);
    pipeline.services.intercept = null;
    await trade(1, "later");
    expect(seqsTo("a")).toEqual([1, 2, 1, 2, 3]);
    expect(messagesTo("a").slice(2, 4)).toEqual(messagesTo("a").slice(0, 2));
  });

  it.each([
    ["refuses", () => Promise.reject(new Error("throttled"))],
    ["hangs", () => new Promise(() => {})],
  ])("serves the sockets while the bus %s, and makes up for it afterwards", async (_, failingPut) => {
    const { services } = pipeline;
    const run = createPublisher(services);
    await open("a", null, TRADES);
    const outage = vi.spyOn(services, "putEvents").mockImplementation(failingPut);
    for (const name of ["first", "second"]) {
      await pipeline.ask(crossingOrders(1, name));
      expect(await run(streamEvent("AAPL"))).toEqual({ batchItemFailures: [] });
    }
    expect([seqsTo("a"), services.busEvents]).toEqual([[1, 2], []]);
    expect(services.metrics.ConsumerErrors).toBeGreaterThan(0);
    outage.mockRestore();
    await eventually(async () => {
      await run(streamEvent("OTHER"));
      expect(services.busEvents.map(({ detail }) => detail.tradeId)).toEqual([1, 2]);
    });
    expect(seqsTo("a")).toEqual([1, 2]);
  });

  it("goes on without a slow subscriber, which still gets everything in order", async () => {
    const { services } = pipeline;
    const run = createPublisher(services);
    for (const id of ["slow", "healthy"]) await open(id, null, TRADES);
    const { post } = services;
    let release: () => void;
    const held = new Promise<void>((resolve) => (release = resolve));
    services.post = (id, text) => (id === "slow" ? held.then(() => post(id, text)) : post(id, text));
    for (const name of ["a", "b", "c"]) {
      await pipeline.ask(crossingOrders(1, name));
      await run(streamEvent("AAPL"));
    }
    expect([seqsTo("healthy"), seqsTo("slow")]).toEqual([[1, 2, 3], []]);
    release();
    await eventually(() => expect(seqsTo("slow")).toEqual([1, 2, 3]));
    expect(services.disconnected).toEqual([]);
  });

  it("sends every frame before the process freezes, and drops a subscriber that delays three batches", async () => {
    const { services } = pipeline;
    const run = createPublisher(services, { freezes: true });
    for (const id of ["slow", "healthy"]) await open(id, null, TRADES);
    const { post } = services;
    services.post = (id, text) => (id === "slow" ? sleep(900).then(() => post(id, text)) : post(id, text));
    const seen = [];
    for (const name of ["a", "b", "c"]) {
      await pipeline.ask(crossingOrders(1, name));
      await run(streamEvent("AAPL"));
      seen.push([seqsTo("slow").length, ...services.disconnected]);
    }
    expect(seen).toEqual([[1], [2], [2, "slow"]]);
    expect(seqsTo("healthy")).toEqual([1, 2, 3]);
  });

  it("drops subscribers that are gone, failing, stuck or revoked, and serves the rest", async () => {
    const { services } = pipeline;
    for (const id of ["gone", "failing", "stuck", "healthy"]) await open(id, null, TRADES);
    await open("revoked", "member-key", EXECUTIONS);
    await revokeKey(services, keyIdOf("member-key"), "test");
    services.gone.add("gone");
    const { post } = services;
    const failingPosts = { failing: () => Promise.reject(new Error("x")), stuck: () => new Promise(() => {}) };
    services.post = (id, text) => (failingPosts[id] ?? post)(id, text);
    expect(await trade(2)).toEqual({ batchItemFailures: [] });
    expect([seqsTo("healthy"), seqsTo("revoked")]).toEqual([[1, 2], []]);
    await eventually(() => expect(services.disconnected.sort()).toEqual(["failing", "gone", "revoked", "stuck"]));
    await eventually(async () =>
      expect(await subscriptionsTo(services, "AAPL")).toMatchObject([{ connectionId: "healthy" }]),
    );
    expect(await sendRequest("revoked", { action: "ping" })).toMatchObject({ reason: "connectionDropped" });
  });
});

describe("a subscriber", () => {
  const DEPTH = { action: "subscribe", channel: "depth", symbol: "AAPL" };
  const snapshotTo = (id) =>
    framesTo(id)
      .map((frame) => JSON.parse(frame))
      .filter(({ type }) => type === "snapshot");
  const bids = (count, from = 0) =>
    upTo(count).map((i) => order(`b${from + i}`, "buy", { price: 95_000 + 100 * (i % 40) }));

  it("gets a snapshot even of nothing, then updates from the next number", async () => {
    await open("a", null, { ...DEPTH, id: "mine" });
    const empty = {
      type: "snapshot",
      channel: "depth",
      symbol: "AAPL",
      id: "mine",
      seq: 0,
      part: 1,
      parts: 1,
      items: [],
    };
    expect(snapshotTo("a")).toEqual([empty]);
    await trade(1);
    expect(messagesTo("a")).toMatchObject([
      { seq: 1, type: "level", side: "buy", price: "10.00", quantity: 100 },
      { seq: 2, quantity: 0 },
    ]);
  });

  it("gets a large snapshot in parts that fit, however far the publisher has come", async () => {
    await pipeline.ask(bids(1_000));
    await open("a", null, { ...DEPTH, channel: "orders" });
    const parts = snapshotTo("a");
    expect(parts.length).toBeGreaterThan(1);
    expect(parts).toMatchObject(parts.map((_, index) => ({ seq: 1_000, part: index + 1, parts: parts.length })));
    expect(parts.flatMap(({ items }) => items)).toHaveLength(1_000);
    expect(Math.max(...framesTo("a").map((frame) => Buffer.byteLength(frame)))).toBeLessThanOrEqual(32_000);
  });

  it("gets the messages that it missed, across stored feed snapshots, or else a snapshot", async () => {
    await open("steady", null, DEPTH);
    for (const from of [0, 6_000]) {
      await pipeline.ask(bids(6_000, from));
      await publish(pipeline.services);
    }
    expect(seqsTo("steady")).toEqual(upTo(12_000));
    for (const after of [2_000, 7_777, 11_999, 12_000]) {
      await open(`after${after}`, null, { ...DEPTH, after });
      expect(messagesTo(`after${after}`)).toEqual(messagesTo("steady").slice(after));
      expect(snapshotTo(`after${after}`)).toEqual([]);
    }
    for (const after of [1_999, 12_001]) {
      await open(`after${after}`, null, { ...DEPTH, after });
      expect(snapshotTo(`after${after}`)).toMatchObject([{ seq: 12_000, items: { length: 40 } }]);
    }
  });

  soak("gets a snapshot once the stored feed snapshots that a replay needs are deleted", async () => {
    await trade(1);
    await pipeline.ask(upTo(42_000).map((i) => order(`i${i}`, "buy", { timeInForce: "SIOC" })));
    await trade(1, "later");
    await open("a", null, { ...TRADES, after: 0 }, { ...TRADES, after: 1 });
    expect([snapshotTo("a").map(({ seq }) => seq), seqsTo("a")]).toEqual([[2], [2]]);
  });

  it("gets a drop copy only of a member that it clears for", async () => {
    const { services } = pipeline;
    await addMember(services, { mpid: "ABCD", role: "orderEntry", clearingFirm: "CLRF" }, "test");
    await addMember(services, { mpid: "WXYZ", role: "orderEntry" }, "test");
    await addKey(services, { role: "orderEntry", mpid: "CLRF" }, "clearing-key", "test");
    const COPY = { action: "subscribe", channel: "dropCopy", mpid: "ABCD" };
    await open("firm", "clearing-key", COPY);
    await open("member", "member-key", EXECUTIONS);
    for (const mpid of ["WXYZ", "NONE"])
      expect(await sendRequest("firm", { ...COPY, mpid })).toMatchObject({ reason: "notClearingFirm" });
    expect(await sendRequest("member", COPY)).toMatchObject({ reason: "notClearingFirm" });
    await trade(2);
    expect(seqsTo("firm")).toEqual(upTo(4));
    expect(messagesTo("firm")).toEqual(messagesTo("member"));
    expect(JSON.parse(framesTo("firm").at(-1))).toMatchObject({ channel: "dropCopy", mpid: "ABCD" });
    await open("late", "clearing-key", { ...COPY, symbol: "AAPL", after: 1 });
    expect(messagesTo("late")).toEqual(messagesTo("member").slice(1));
    await revokeKey(services, keyIdOf("clearing-key"), "test");
    expect(await sendRequest("late", { ...COPY, symbol: "AAPL", after: 0 })).toMatchObject({ reason: "invalidKey" });
  });
});

describe("the socket", () => {
  it("stops a feed at unsubscribe and at disconnect", async () => {
    await open("a", null, TRADES, { ...TRADES, action: "unsubscribe" });
    await open("b", "member-key", TRADES, EXECUTIONS);
    await socket("DISCONNECT", "b");
    expect(await subscriptionsTo(pipeline.services, "AAPL")).toEqual([]);
    expect(await sendRequest("a", { action: "ping", id: 7 })).toEqual({ type: "pong", id: 7 });
  });

  it.each(["Bearer wrong", "member-key"])("refuses to connect with the header %s", async (authorization) => {
    expect(await socket("CONNECT", "a", { headers: { authorization } })).toEqual({ statusCode: 401 });
  });

  it.each([
    [null, '{"key": secret', "invalidInput", "must be JSON"],
    [null, "null", "invalidInput", "must be an object"],
    [null, { action: "dance" }, "invalidInput", "action must be one of"],
    [null, { ...TRADES, symbl: "A" }, "invalidInput", "symbl is not a known field"],
    [null, { ...TRADES, symbol: "NONE" }, "unknownSymbol", "NONE"],
    [null, { action: "authenticate", key: "secret" }, "invalidKey", "unknown"],
    [null, { ...TRADES, after: -1 }, "invalidInput", "after must be"],
    [null, { ...TRADES, symbol: undefined, after: 1 }, "invalidInput", "after needs a symbol"],
    ["member-key", { ...EXECUTIONS, channel: "dropCopy" }, "invalidInput", "mpid is required"],
    [null, EXECUTIONS, "missingKey", "needs a key"],
    ["member-key", { ...EXECUTIONS, mpid: "WXYZ" }, "operatorOnly", "its own"],
    ["member-key", { action: "authenticate", key: "operator-key" }, "alreadyAuthenticated", "another key"],
    ["operator-key", EXECUTIONS, "invalidInput", "mpid is required"],
  ])("with key %s answers %j with %s", async (key, request, reason, words) => {
    await open("a", key);
    expect(await sendRequest("a", request)).toMatchObject({
      type: "error",
      reason,
      message: expect.stringContaining(words),
    });
    expect(await subscriptionsTo(pipeline.services, "AAPL")).toEqual([]);
    expect(JSON.stringify([pipeline.services.logs, pipeline.services.posts])).not.toMatch(/secret|-key/);
  });
});
