import { expect, it, vi } from "vitest";
import { writeSnapshot } from "../../../lib/core/journal/book-snapshot.ts";
import { eventsAfter } from "../../../lib/core/journal/read.ts";
import { MAX_RECENT_REQUESTS, RecentRequests } from "../../../lib/core/journal/recent-requests.ts";
import { recover } from "../../../lib/core/journal/recover.ts";
import { matcherHandler } from "../../../lib/core/matcher/handler.ts";
import { Engine } from "../../../lib/engine/index.ts";
import { at, isPut, order, usePipeline } from "../../support/pipeline.ts";
import { soak } from "../../support/soak.ts";
import { bulkyOrders } from "../../support/tampering.ts";

const pipeline = usePipeline();

function failSecondChunk(call, send) {
  return isPut(call, "chunk#") && call.input.item.sk.endsWith("1") ? Promise.reject(new Error("crash")) : send();
}

it("recovers from a snapshot and the changes after it, without running a command", async () => {
  const first = await pipeline.ask([order("a", "buy"), order("b", "buy")], { requestId: "r" });
  await writeSnapshot(pipeline.services, await recover(pipeline.services, "AAPL"));
  await pipeline.ask([order("c", "sell", { quantity: 130 })]);

  const apply = vi.spyOn(Engine.prototype, "apply");
  expect((await recover(pipeline.services, "AAPL")).backlog.entries).toBe(1);
  expect(apply).not.toHaveBeenCalled();
  pipeline.restart();
  expect(await pipeline.bids()).toEqual([["b", 70]]);
  const again = await pipeline.ask([order("a", "buy"), order("b", "buy")], { requestId: "r" });
  expect(again).toEqual({ ...first, repeated: true });
});

it("commits nothing on a crash between an entry's chunks, and all on redelivery", async () => {
  await pipeline.send(bulkyOrders("a"));
  const messages = pipeline.services.queued.splice(0);
  pipeline.services.intercept = failSecondChunk;
  expect((await pipeline.deliver(messages)).batchItemFailures).toHaveLength(messages.length);
  expect(await pipeline.stored("chunk#")).not.toEqual([]);
  expect(await pipeline.events()).toEqual([]);

  pipeline.services.intercept = null;
  pipeline.restart();
  await pipeline.deliver(messages);
  expect(await pipeline.bids()).toHaveLength(7_000);
});

it("keeps the winner's chunks when a losing writer writes its own later", async () => {
  await pipeline.send(bulkyOrders("loser"));
  const losing = pipeline.services.queued.splice(0);
  await pipeline.send(bulkyOrders("winner"));
  let won = null;
  const rival = matcherHandler(pipeline.services);
  pipeline.services.intercept = async (call, send) => {
    if (!isPut(call, "chunk#")) return send();
    won ??= Promise.resolve().then(() => {
      pipeline.services.intercept = null;
      return pipeline.deliver(undefined, rival);
    });
    await won;
    return send();
  };
  await pipeline.deliver(losing);
  pipeline.restart();
  const expected = [...bulkyOrders("winner"), ...bulkyOrders("loser")].map((each) => each.clientOrderId);
  const accepted = (await pipeline.events()).filter((event) => event.type === "accepted");
  expect(accepted.map((event) => event.clientOrderId)).toEqual(expected);
});

it("never uses a half-written snapshot", async () => {
  await pipeline.ask(bulkyOrders("a"));
  const book = await recover(pipeline.services, "AAPL");
  const before = await pipeline.stored("snapshot#");
  await pipeline.ask([order("last", "buy")]);
  pipeline.services.intercept = failSecondChunk;
  await expect(writeSnapshot(pipeline.services, await recover(pipeline.services, "AAPL"))).rejects.toThrow("crash");
  expect(await pipeline.stored("snapshot#")).toEqual(before);
  expect((await recover(pipeline.services, "AAPL")).head.number).toBe(book.head.number + 1);
  pipeline.services.intercept = null;
  pipeline.restart();
  expect(await pipeline.bids()).toHaveLength(7_001);
});

soak("commits a closing cross of 50,000 orders, which is there after a restart", async () => {
  const onClose = (index) => order(`o${index}`, index % 2 ? "buy" : "sell", { orderType: "LOC" });
  await pipeline.ask(Array.from({ length: 50_000 }, (_, index) => onClose(index)));
  pipeline.restart();
  const { events } = await pipeline.ask([{ type: "tick", at: at(16) }]);
  expect(events.find((event) => event.type === "cross")).toMatchObject({ kind: "close", quantity: 2_500_000 });
  expect(events.filter((event) => event.type === "trade")).toHaveLength(25_000);
  expect((await pipeline.stored("entry#")).at(-1).chunks).toBeGreaterThan(1);

  const { engine, backlog } = await recover(pipeline.services, "AAPL");
  expect(engine.seq).toBe(events.at(-1).seq);
  expect(engine.openOrder("ABCD", "o49999")).toBeUndefined();
  expect(backlog.size).toBeLessThan(20_000_000);
  expect(await pipeline.stored("snapshot#")).not.toEqual([]);
  expect(await eventsAfter(pipeline.services, "AAPL", events[20_000].seq, 5)).toEqual(events.slice(20_001, 20_006));
});

it("remembers the latest requests only", () => {
  const requests = new RecentRequests();
  requests.remember(Array.from({ length: MAX_RECENT_REQUESTS + 1 }, (_, index) => ({ key: `r${index}` })));
  expect(requests.save()).toHaveLength(MAX_RECENT_REQUESTS);
  expect([requests.find("r0"), requests.find("r1")]).toEqual([undefined, { key: "r1" }]);
});
