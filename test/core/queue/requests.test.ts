import { expect, it, vi } from "vitest";
import { awaitAnswer } from "../../../lib/core/queue/requests.ts";
import { at, order, typesOf, usePipeline } from "../../support/pipeline.ts";

const pipeline = usePipeline();
const manyOrders = (stamp) => Array.from({ length: 3_500 }, (_, i) => order(`o${i}`, "buy", { at: stamp }));
const acceptedIds = (events) => events.filter((event) => event.type === "accepted").map((event) => event.clientOrderId);

it("separates a command's own events from those of the listing and of timers", async () => {
  const first = await pipeline.ask([order("a", "buy", { timeInForce: "MDAY" })]);
  expect(typesOf(first.timed)).toContain("listed");
  expect(first.results.map(typesOf)).toEqual([["accepted", "displayed"]]);

  const second = await pipeline.ask([order("b", "buy", { at: at(17) })]);
  expect(second.timed).toContainEqual(expect.objectContaining({ type: "cancelled", clientOrderId: "a" }));
  expect(second.results.map(typesOf)).toEqual([["accepted", "displayed"]]);
  expect([...first.events, ...second.events]).toEqual(await pipeline.events());
});

it("gives each request of one batch its own answer", async () => {
  const receipts = [await pipeline.send([order("a", "buy")]), await pipeline.send([order("b", "buy")])];
  await pipeline.deliver();
  const answers = await Promise.all(receipts.map((receipt) => awaitAnswer(pipeline.services, receipt, 0)));
  expect(answers.map((answer) => acceptedIds(answer.events))).toEqual([["a"], ["b"]]);
});

it("gives a repeated request the first answer, after a restart too", async () => {
  const first = await pipeline.ask([order("a", "buy")], { requestId: "r" });
  await pipeline.ask([order("b", "sell")]);
  pipeline.restart();
  expect(first).toMatchObject({ repeated: false, conflicting: false });
  expect(await pipeline.ask([order("a", "buy", { at: at(11) })], { requestId: "r" })).toEqual({
    ...first,
    repeated: true,
  });
});

it("runs nothing of other commands under a known id, and says so", async () => {
  const first = await pipeline.ask([order("a", "buy")], { requestId: "r" });
  const second = await pipeline.ask(manyOrders(at(10)), { requestId: "r" });
  expect(second).toEqual({ ...first, repeated: true, conflicting: true });
  expect(await pipeline.bids()).toEqual([["a", 100]]);
});

it("splits a large request, and completes it on a retry after only its first message was queued", async () => {
  const { services } = pipeline;
  const { enqueue } = services;
  vi.spyOn(services, "enqueue").mockImplementationOnce(enqueue).mockRejectedValueOnce(new Error("no queue"));
  await expect(pipeline.send(manyOrders(at(10)), { requestId: "r" })).rejects.toThrow("no queue");
  await pipeline.deliver();

  const answer = await pipeline.ask(manyOrders(at(10, 0, 1.5)), { requestId: "r" });
  const ids = manyOrders(at(10)).map((each) => each.clientOrderId);
  expect(answer.results.map(([first]) => first.clientOrderId)).toEqual(ids);
  expect(answer.events).toEqual(await pipeline.events());
  expect(acceptedIds(answer.events)).toEqual(ids);
  for (const [{ body }] of services.enqueue.mock.calls) expect(Buffer.byteLength(body)).toBeLessThan(256 * 1024);
});

it("queues nothing if one command exceeds a message", async () => {
  const commands = [order("a", "buy"), { type: "halt", at: at(10), reason: "x".repeat(300_000) }];
  await expect(pipeline.send(commands)).rejects.toThrow(/Command 1 has \d+ bytes/);
  expect(pipeline.services.queued).toEqual([]);
});

it("has no answer until the matcher has run, even on a clock that stands still", async () => {
  pipeline.services.epochMillis = () => 0;
  const receipt = await pipeline.send([order("a", "buy")]);
  expect(await awaitAnswer(pipeline.services, receipt, 100)).toBeUndefined();
  await pipeline.deliver();
  expect(acceptedIds((await awaitAnswer(pipeline.services, receipt, 100)).events)).toEqual(["a"]);
});

it("takes three DynamoDB calls for a busy sender's round trip", async () => {
  pipeline.services.epochMillis = () => 0;
  pipeline.services.deliverTo(pipeline.matcher);
  for (const id of ["a", "b"]) {
    pipeline.services.calls.length = 0;
    await awaitAnswer(pipeline.services, await pipeline.send([order(id, "buy")]), 10_000);
  }
  expect(pipeline.services.calls).toEqual(["page", "put", "get"]);
});
