import { expect, it, vi } from "vitest";
import { writeSnapshot } from "../../../lib/core/journal/book-snapshot.ts";
import { recover } from "../../../lib/core/journal/recover.ts";
import { Engine } from "../../../lib/engine/index.ts";
import { auditSymbol } from "../../../lib/features/operations/audit/audit.ts";
import { at, order, usePipeline } from "../../support/pipeline.ts";
import { orderFlow } from "../../support/streams.ts";
import { damage, journalOf, rewrite } from "../../support/tampering.ts";

const pipeline = usePipeline();
const audit = (options) => auditSymbol(pipeline.services, "AAPL", options);
const findings = async (options) => (await audit(options)).findings;
const snapshot = async () => writeSnapshot(pipeline.services, await recover(pipeline.services, "AAPL"));

async function threeEntries() {
  for (const id of "abc") await pipeline.ask([order(id, "buy")]);
  return pipeline.stored("entry#");
}

function throwOn(clientOrderId) {
  const { apply } = Engine.prototype;
  return vi.spyOn(Engine.prototype, "apply").mockImplementation(function (command) {
    const events = apply.call(this, command);
    if (command.clientOrderId === clientOrderId) throw new Error("a bug");
    return events;
  });
}

it("finds nothing wrong in a day with restarts, snapshots and the closing cross", async () => {
  const flow = orderFlow(600);
  for (let minute = 0; minute < 12; minute++) {
    await pipeline.ask(flow.splice(0, 50).map((command) => ({ ...command, at: at(10, minute) })));
    if (minute % 3 === 0) pipeline.restart();
    if (minute % 4 === 1) await snapshot();
  }
  await pipeline.ask([{ type: "tick", at: at(20) }]);
  const { digest, lastSeq } = (await pipeline.stored("entry#")).at(-1);
  expect(await audit()).toMatchObject({ entries: 13, commands: 602, events: lastSeq, digest, findings: [] });
});

it.each([
  ["do not match its digest", 2, (services, item) => damage(services, item)],
  ["the entry is missing", 2, (services, item) => journalOf(services).delete(item)],
  ["not chained", 3, (services, item) => rewrite(services, item, ({ events }) => events[0].quantity++)],
])("names the bad entry: %s", async (message, entry, change) => {
  await change(pipeline.services, (await threeEntries())[1]);
  expect(await findings({ replay: false })).toEqual([
    { kind: "entry", entry, message: expect.stringContaining(message) },
  ]);
});

it.each([
  [/^event \d+: accepted.quantity is stored as 101, but comes out as 100/, ({ events }) => events[0].quantity++],
  [
    /^state.orders\[2\].open is stored as 101, but comes out as 100/,
    ({ effect }) => effect.changes[0].orders[0].open++,
  ],
])("names the first difference from the engine: %s", async (message, edit) => {
  await rewrite(pipeline.services, (await threeEntries())[2], edit);
  expect(await findings()).toEqual([{ kind: "replay", entry: 3, message: expect.stringMatching(message) }]);
  expect(await findings({ replay: false })).toEqual([]);
});

it("lists a command that made the engine throw, and has no finding once the engine is fixed", async () => {
  const spy = throwOn("bad");
  await pipeline.ask([order("a", "buy")]);
  await pipeline.ask([order("b", "buy"), order("bad", "sell"), order("c", "sell")]);
  const engineErrors = { count: 1, first: [{ entry: 2, command: { clientOrderId: "bad" } }] };
  expect(await audit()).toMatchObject({ findings: [], engineErrors });
  spy.mockRestore();
  expect(await audit()).toMatchObject({ findings: [], engineErrors });
  throwOn("b");
  expect(await findings()).toMatchObject([{ entry: 2, message: expect.stringContaining("now throws Error: a bug") }]);
});

it("finds a damaged snapshot, one that differs from the entries, and entries missing before one", async () => {
  const entries = await threeEntries();
  const book = await recover(pipeline.services, "AAPL");
  book.engine.apply(order("never sent", "buy"));
  await writeSnapshot(pipeline.services, book);
  expect(await findings()).toMatchObject([{ kind: "snapshot", message: expect.stringMatching(/^snapshot.state/) }]);
  await damage(pipeline.services, (await pipeline.stored("snapshot#"))[0]);
  expect(await findings()).toMatchObject([{ kind: "snapshot", message: expect.stringContaining("its digest") }]);
  await journalOf(pipeline.services).delete(entries[2]);
  expect(await findings()).toMatchObject([{ entry: 3, message: expect.stringContaining("end is missing") }]);
});
