import { describe, expect, it } from "vitest";
import { MEMBER_LIMITS } from "../../../../lib/core/venue/limits.ts";
import { terms, useVenue } from "../../../support/api.ts";
import { eventually } from "../../../support/venue.ts";

const venue = useVenue();
const limitTo = (limits) => venue.restart(undefined, { ...MEMBER_LIMITS, ...limits });
const batchOf = (name, length) => ({ commands: Array.from({ length }, (_, i) => terms(`${name}${i}`, "buy")) });
const statusesOf = async (answers) => (await Promise.all(answers)).map(({ status }) => status);

function stopTime() {
  const clock = { now: Date.now() };
  venue.services.epochMillis = () => clock.now;
  return clock;
}

describe("open orders", () => {
  it("are counted for one member in one symbol, across a restart, and a cancel or a fill makes room", async () => {
    limitTo({ openOrders: 3 });
    const { results } = (await venue.ABCD.post("/v1/orders/batch", batchOf("b", 4))).body;
    expect(results.map(({ status }) => status)).toEqual([201, 201, 201, 422]);
    limitTo({ openOrders: 3 });
    expect((await venue.ABCD.order("over", "buy")).body).toMatchObject({
      reason: "tooManyOpenOrders",
      detail: "a member can have at most 3 open orders in a symbol",
    });
    expect((await venue.ABCD.order("b0", "buy")).status).toBe(200);
    expect((await venue.ABCD.order("elsewhere", "buy", { symbol: "MSFT" })).status).toBe(201);
    expect((await venue.ABCD.patch("/v1/orders/AAPL/b2", { price: "9.99" })).status).toBe(200);
    expect((await venue.ABCD.delete("/v1/orders/AAPL/b1")).status).toBe(200);
    expect((await venue.WXYZ.order("fill", "sell")).body.order.status).toBe("filled");
    const again = (await venue.ABCD.post("/v1/orders/batch", batchOf("c", 3))).body.results;
    expect(again.map(({ status }) => status)).toEqual([201, 201, 422]);
  });

  it("have a limit that no member can name", async () => {
    expect((await venue.ABCD.order("b", "buy", { mostOpenOrders: 1e9 })).status).toBe(400);
  });
});

describe("the rate", () => {
  it("holds for all of a member's keys, and not for its cancels, its heartbeat or anyone else", async () => {
    const clock = stopTime();
    limitTo({ requestsPerSecond: 1, burstSeconds: 2 });
    const secondKey = venue.client((await venue.operator.post("/v1/admin/members/ABCD/keys")).body.key);
    expect(await statusesOf([venue.ABCD.order("a", "buy"), secondKey.order("b", "buy")])).toEqual([201, 201]);
    venue.services.calls.length = 0;
    expect(await secondKey.order("c", "buy")).toMatchObject({
      status: 429,
      headers: { "retry-after": "1" },
      body: { reason: "rateLimited" },
    });
    expect(venue.services.calls).toEqual([]);

    expect((await venue.ABCD.delete("/v1/orders/AAPL/a")).status).toBe(200);
    expect((await venue.ABCD.post("/v1/heartbeat", { timeoutSeconds: 60 })).status).toBe(200);
    expect((await venue.WXYZ.order("a", "buy")).status).toBe(201);
    expect(await statusesOf([1, 2, 3].map(() => venue.operator.get("/v1/me")))).toEqual([200, 200, 200]);
    clock.now += 1_000;
    expect((await venue.ABCD.order("c", "buy")).status).toBe(201);
  });

  it("counts the commands of batches, and a refused batch runs when it is sent again", async () => {
    const clock = stopTime();
    limitTo({ commandsPerSecond: 2, burstSeconds: 5 });
    const send = (name) => venue.ABCD.post("/v1/orders/batch", batchOf(name, 8), { "idempotency-key": name });
    expect((await send("a")).status).toBe(200);
    expect(await send("b")).toMatchObject({ status: 429, headers: { "retry-after": "3" } });
    clock.now += 3_000;
    expect((await send("b")).body.results.map(({ status }) => status)).toEqual(Array(8).fill(201));
  });
});

describe("a flood", () => {
  it("is refused once its queue is full or it has waited too long, and refused requests leave no trace", async () => {
    const clock = stopTime();
    limitTo({ running: { requests: 1, bytes: 1e6 }, waiting: { requests: 1, bytes: 1e6 } });
    await venue.ABCD.get("/v1/me");
    const answers = ["a", "b", "c"].map((id) => venue.ABCD.order(id, "buy"));
    expect((await answers[2]).body.detail).toMatch(/^Too many of your requests are waiting/);
    clock.now += MEMBER_LIMITS.maxWaitMillis + 1;
    expect((await answers[1]).body.detail).toMatch(/waiting too long/);
    await answers[0];
    const accepted = async () => (await venue.events()).flatMap((e) => (e.type === "accepted" ? e.clientOrderId : []));
    await eventually(async () => expect(await accepted()).toEqual(["a"]));
  });

  it("cannot outrun the matcher by not waiting for answers", async () => {
    limitTo({ unawaitedCommands: 10 });
    const send = (name) => venue.ABCD.post("/v1/orders/batch", batchOf(name, 6), { prefer: "respond-async" });
    const { enqueue } = venue.services;
    const held = [];
    venue.services.enqueue = async (message) => void held.push(message);
    expect((await send("a")).status).toBe(202);
    const order = [];
    const second = send("b").then(({ status }) => order.push(status));
    await eventually(() => expect(held).toHaveLength(2));
    await venue.ABCD.get("/v1/me");
    order.push("matched");
    for (const message of held) await enqueue(message);
    await second;
    expect(order).toEqual(["matched", 202]);
  });
});
