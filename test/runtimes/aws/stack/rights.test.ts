import { buildSync } from "esbuild";
import { expect, it } from "vitest";
import { NEEDS } from "../../../../lib/runtimes/aws/stack/needs.ts";

const TABLE_CALLS = {
  Query: /(?<!Promise)\.(page|query|all)\((?!services\b)/,
  PutItem: /\.put\(/,
  DeleteItem: /await [^;]*\.delete\(/,
  BatchGetItem: /\.getAll\(/,
  BatchWriteItem: /\.(putAll|deleteAll)\(/,
};
const SENDS = { commands: "enqueue", wakeUps: "wakeUp", routerCalls: "queueOutbound", busEvents: "putEvents" };
const SOCKETS = { POST: "post", DELETE: "disconnect" };

/** What tree shaking leaves of each file is all that the function can call there, on any path. */
function reachableFiles(name) {
  const options = { bundle: true, write: false, packages: "external", format: "esm", platform: "node" };
  const parts = buildSync({ entryPoints: [`functions/${name}.ts`], ...options }).outputFiles[0].text.split(/^\/\/ /m);
  return parts.map((code) => ({ path: code.slice(0, code.indexOf("\n")), code }));
}

/** A file's calls are taken to be on the tables that it names, so one that names several is left to the tests that run it. */
function callsIn({ code }) {
  const named = code.matchAll(/new Table\([\w.]+, "(\w+)"|\b(journal)Table\(/g);
  const tables = [...new Set(Array.from(named, ([, table, journal]) => table ?? journal))];
  const actions = Object.keys(TABLE_CALLS).filter((action) => tables.length === 1 && TABLE_CALLS[action].test(code));
  const made = (methods) => Object.keys(methods).filter((name) => code.includes(`ervices.${methods[name]}(`));
  return [...tables, ...actions.map((action) => `${tables[0]} ${action}`), ...made(SENDS), ...made(SOCKETS)];
}

function ungranted(name, { tables, sends = [], sockets = [] }) {
  const onTables = Object.entries(tables).flatMap(([table, all]) => [table, ...all.map((each) => `${table} ${each}`)]);
  const granted = new Set([...onTables, ...sends, ...sockets]);
  return reachableFiles(name).flatMap((file) =>
    callsIn(file).flatMap((call) => (granted.has(call) ? [] : `${file.path}: ${call}`)),
  );
}

/** These only read the cursor of the bus's consumer, but tree shaking keeps its `consume` too. */
const NEVER_CALLED = {
  api: ["lib/core/streaming/bus.ts: busEvents"],
  session: ["lib/core/streaming/bus.ts: busEvents"],
};

it.each(Object.keys(NEEDS))("grants %s every call that its code can reach", (name) => {
  expect(ungranted(name, NEEDS[name]).filter((call) => !NEVER_CALLED[name]?.includes(call))).toEqual([]);
});

it("finds a right that is missing", () => {
  const tables = { ...NEEDS.router.tables, venue: ["GetItem", "Query", "PutItem"] };
  expect(ungranted("router", { tables, sends: ["commands"] }).sort()).toEqual([
    "lib/features/routing/messages.ts: routerCalls",
    "lib/features/routing/legs.ts: venue DeleteItem",
  ]);
});
