import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { readEntry } from "../../../lib/core/journal/entry.ts";
import { matcherHandler } from "../../../lib/core/matcher/handler.ts";
import { Matcher } from "../../../lib/core/matcher/matcher.ts";
import { chunksOf } from "../../../lib/core/platform/concurrency.ts";
import { awaitAnswer } from "../../../lib/core/queue/requests.ts";
import { Engine } from "../../../lib/engine/index.ts";
import { after, MINUTE } from "../../../lib/engine/time.ts";
import { at, isPut, LISTING, order, typesOf, usePipeline } from "../../support/pipeline.ts";

const pipeline = usePipeline();
const reduce = { type: "cancel", at: at(10), mpid: "ABCD", clientOrderId: "a", quantity: 10 };

describe("a batch", () => {
  it("records the events that the engine alone gives", async () => {
    const commands = [order("a", "buy", { at: at(9) }), order("b", "sell", { quantity: 40 }), reduce];
    for (const command of commands) await pipeline.ask([command]);
    const engine = new Engine("AAPL");
    const expected = [{ type: "list", at: at(9), ...LISTING }, ...commands].flatMap((each) => engine.apply(each));
    expect(typesOf(expected)).toContain("trade");
    expect(await pipeline.events()).toEqual(expected);
  });

  it("records the same events whatever the restarts, over seeded days of orders and crosses", async () => {
    const terms = fc.record({
      side: fc.constantFrom("buy", "sell"),
      quantity: fc.constantFrom(100, 300, 1_000),
      price: fc.constantFrom(99_900, 100_000, 100_100),
      orderType: fc.constantFrom("limit", "limit", "nonDisplayed", "LOO", "LOC"),
    });
    const extra = fc.constantFrom({}, {}, { timeInForce: "MGTC" }, { attributes: { displayQuantity: 100 } });
    const steps = fc.sample(fc.tuple(terms, extra, fc.nat(9)), { seed: 2, numRuns: 240 });
    const commands = steps.map(([plain, attributes, choice], index) => {
      const stamp = after(at(8), index * 10 * MINUTE);
      if (choice === 0) return { ...reduce, at: stamp, clientOrderId: `o${index - 2}` };
      return order(`o${index}`, plain.side, { ...plain, ...attributes, at: stamp });
    });
    for (const batch of chunksOf(commands, 8)) {
      pipeline.restart();
      await pipeline.ask(batch);
    }
    const engine = new Engine("AAPL");
    const expected = [{ type: "list", at: at(8), ...LISTING }, ...commands].flatMap((each) => engine.apply(each));
    expect(typesOf(expected)).toContain("cross");
    expect(await pipeline.events()).toEqual(expected);
  });

  it("costs a warm matcher one read and one write", async () => {
    await pipeline.ask([order("a", "buy")]);
    for (const id of ["b", "c", "d"]) await pipeline.send([order(id, "buy")]);
    pipeline.services.calls.length = 0;
    await pipeline.deliver();
    expect(pipeline.services.calls).toEqual(["page", "put"]);
  });

  it("returns all of a failing symbol's messages, and commits the other symbols'", async () => {
    for (const [index, symbol] of ["AAPL", "BRK.B", "AAPL"].entries()) {
      await pipeline.send([order(`o${index}`, "buy")], { symbol });
    }
    pipeline.services.intercept = (call, send) =>
      call.input.item?.pk === "AAPL" ? Promise.reject(new Error("throttled")) : send();
    const messages = pipeline.services.queued.splice(0);
    const { batchItemFailures } = await pipeline.deliver(messages);
    expect(batchItemFailures).toEqual([{ itemIdentifier: "message-0" }, { itemIdentifier: "message-2" }]);
    expect(typesOf(await pipeline.events("BRK.B"))).toContain("accepted");

    pipeline.services.intercept = null;
    await pipeline.deliver([messages[0], messages[2]]);
    expect(await pipeline.bids()).toEqual([
      ["o0", 100],
      ["o2", 100],
    ]);
  });

  it.each([
    ["not JSON", "JSON"],
    ["null", "not an object"],
    ['{"format":0}', "format"],
    ['{"format":1,"ticket":"t","commands":[{"type":"tick"}]}', "command 0"],
  ])("keeps the unreadable message %s in the journal, and goes on", async (body, cause) => {
    pipeline.services.queued.push({ symbol: "AAPL", body });
    expect(typesOf((await pipeline.ask([order("a", "buy")])).results[0])).toContain("accepted");
    const [item] = await pipeline.stored("entry#");
    const { outcomes } = await readEntry(pipeline.services, item, "outcomes");
    expect(outcomes[0]).toEqual({ kind: "unreadable", body, cause: expect.stringContaining(cause) });
    expect(pipeline.services.metrics).toEqual({ UnreadableMessages: 1 });
  });

  it("evicts the least recently used book once the cache is full, and recovers it when it is needed", async () => {
    const matcher = new Matcher(pipeline.services, { books: 2, size: Number.POSITIVE_INFINITY });
    const calls = [];
    for (const [index, symbol] of ["A", "B", "A", "C", "A", "B"].entries()) {
      await pipeline.send([order(`o${index}`, "buy")], { symbol });
      pipeline.services.calls.length = 0;
      await matcher.match(symbol, [pipeline.services.queued.pop().body]);
      calls.push(pipeline.services.calls.length);
    }
    expect(calls).toEqual([3, 3, 2, 3, 2, 3]);
  });
});

describe("a command takes effect once", () => {
  it("when its message is delivered twice in a batch, again later, and again after a restart", async () => {
    await pipeline.ask([order("a", "buy")]);
    await pipeline.send([reduce]);
    const [message] = pipeline.services.queued.splice(0);
    await pipeline.deliver([message, message]);
    await pipeline.deliver([message]);
    pipeline.restart();
    await pipeline.deliver([message]);
    expect(await pipeline.bids()).toEqual([["a", 90]]);
  });

  it.each(["TimeoutError", "ConditionalCheckFailedException"])(
    "when its write succeeds and reports %s",
    async (name) => {
      await pipeline.ask([order("a", "buy")]);
      pipeline.services.intercept = async (call, send) => {
        const output = await send();
        if (isPut(call, "entry#")) throw Object.assign(new Error("no answer"), { name });
        return output;
      };
      expect(await pipeline.ask([reduce])).toMatchObject({ repeated: false });
      expect(await pipeline.stored("entry#")).toHaveLength(2);
      expect(await pipeline.bids()).toEqual([["a", 90]]);
    },
  );

  it("when two matchers race for the same entry", async () => {
    await pipeline.ask([order("a", "buy")]);
    const rival = matcherHandler(pipeline.services);
    const receipt = await pipeline.send([order("b", "sell", { quantity: 80 })]);
    await pipeline.send([order("c", "sell", { quantity: 60 })]);
    const [ours, theirs] = pipeline.services.queued.splice(0);
    pipeline.services.intercept = async (call, send) => {
      if (!isPut(call, "entry#")) return send();
      pipeline.services.intercept = null;
      await pipeline.deliver([theirs], rival);
      return send();
    };
    expect(await pipeline.deliver([ours])).toEqual({ batchItemFailures: [] });
    const trades = (await pipeline.events()).filter((event) => event.type === "trade");
    expect(trades.map((trade) => [trade.sell.clientOrderId, trade.quantity])).toEqual([
      ["c", 60],
      ["b", 40],
    ]);
    expect((await awaitAnswer(pipeline.services, receipt, 0)).events).toContainEqual(trades[1]);
  });

  it("when warm matchers take turns", async () => {
    const matchers = [pipeline.matcher, matcherHandler(pipeline.services)];
    await pipeline.ask([order("a", "buy")]);
    for (let turn = 0; turn < 4; turn++) {
      await pipeline.send([reduce]);
      const messages = pipeline.services.queued.splice(0);
      await pipeline.deliver(messages, matchers[turn % 2]);
      await pipeline.deliver(messages, matchers[(turn + 1) % 2]);
    }
    expect(await pipeline.bids()).toEqual([["a", 60]]);
  });
});

describe("an engine that throws", () => {
  /** It throws only after it has done the work, which is the worst case. */
  function throwAfter(shouldThrow) {
    const apply = Engine.prototype.apply;
    vi.spyOn(Engine.prototype, "apply").mockImplementation(function (command) {
      const events = apply.call(this, command);
      if (shouldThrow(command, events)) throw new Error("a defect");
      return events;
    });
  }

  it("rejects the command on an untouched book, and runs those around it", async () => {
    throwAfter((command) => command.clientOrderId?.startsWith("bad"));
    await pipeline.ask([order("a", "buy")]);
    const commands = [order("b", "buy"), order("bad1", "sell"), reduce, order("bad2", "sell"), order("c", "buy")];
    const { results } = await pipeline.ask(commands);
    expect(results.map((events) => typesOf(events).includes("rejected"))).toEqual([false, true, false, true, false]);
    expect(results[1]).toMatchObject([{ reason: "engineError", clientOrderId: "bad1", request: "order" }]);
    expect(pipeline.services.metrics).toEqual({ EngineErrors: 2 });

    const bids = [
      ["a", 90],
      ["b", 100],
      ["c", 100],
    ];
    expect(await pipeline.bids()).toEqual(bids);
    pipeline.restart();
    expect(await pipeline.bids()).toEqual(bids);
    const events = await pipeline.events();
    expect(events.map((event) => event.seq)).toEqual(events.map((_, index) => index + 1));
  });

  it("is not woken again and again for a timer that throws", async () => {
    await pipeline.ask([order("a", "buy")]);
    throwAfter((_, events) => typesOf(events).includes("cancelled"));
    const { results } = await pipeline.ask([{ type: "tick", at: at(21) }], { requestId: "first" });
    expect(results).toMatchObject([[{ reason: "engineError", request: "tick" }]]);
    expect(pipeline.services.wakeUps).toHaveLength(1);
  });

  it("rejects a command of a type that it does not know", async () => {
    const { results } = await pipeline.ask([{ type: "fromTheFuture", at: at(10) }, order("a", "buy")]);
    expect(results.map(([first]) => first.type)).toEqual(["rejected", "accepted"]);
  });
});
