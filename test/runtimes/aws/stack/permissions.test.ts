import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { PERMISSIONS } from "../../../../lib/runtimes/aws/stack/permissions.ts";

const TABLE_CALLS = {
  Query: /(?<!Promise)\.(page|query|all)\((?!services\b)/,
  PutItem: /\.put\(/,
  DeleteItem: /await [^;]*\.delete\(/,
  BatchGetItem: /\.getAll\(/,
  BatchWriteItem: /\.(putAll|deleteAll)\(/,
};
const SENDS = { commands: "enqueue", wakeUps: "wakeUp", routerMessages: "queueOutbound", busEvents: "putEvents" };
const SOCKETS = { POST: "post", DELETE: "disconnect" };

const DECLARATION = /features[\\/][\w-]+[\\/]index\.ts$/;
/** One property of a declaration, with the lines that continue it. */
const HOOK = /^ {2}(?:async )?(\w+)[:(].*\n(?:(?: {3}| {2}[}\]]).*\n)*/gm;

/** Every bundle holds the whole table of features. This leaves in each declaration only the hooks in `called`. */
function withOnlyHooks(called) {
  const setup = (esbuild) => {
    esbuild.onResolve({ filter: /^\./ }, (from) => ({ path: resolve(from.resolveDir, from.path), sideEffects: false }));
    esbuild.onLoad({ filter: DECLARATION }, ({ path }) => {
      const [head, declaration] = readFileSync(path, "utf8").split(": Feature = ");
      const kept = declaration.replace(HOOK, (text, hook) => (called.has(hook) ? text : ""));
      return { contents: `${head} = ${kept}`, loader: "ts" };
    });
  };
  return { name: "only-hooks", setup };
}

/** What tree shaking leaves of each file is all that the function can call there, on any path. */
async function reachableFiles(name, called = new Set()) {
  const options = { bundle: true, write: false, packages: "external", format: "esm", platform: "node" };
  const bundle = await build({ entryPoints: [`functions/${name}.ts`], plugins: [withOnlyHooks(called)], ...options });
  const { text } = bundle.outputFiles[0];
  const uses = text.matchAll(/\bfeature\d*\.(\w+)|\bfeatures\.flatMap\(\(\{ (\w+)/g);
  const hooks = new Set(Array.from(uses, ([, hook, picked]) => hook ?? picked));
  if (hooks.size > called.size) return reachableFiles(name, hooks);
  return text.split(/^\/\/ /m).map((code) => ({ path: code.slice(0, code.indexOf("\n")), code }));
}

/** A file's calls are taken to be on the tables that it names, so one that names several is left to the tests that run it. */
function callsIn({ code }) {
  const named = code.matchAll(/new Table\([\w.]+, "(\w+)"|\b(journal)Table\(/g);
  const tables = [...new Set(Array.from(named, ([, table, journal]) => table ?? journal))];
  const actions = Object.keys(TABLE_CALLS).filter((action) => tables.length === 1 && TABLE_CALLS[action].test(code));
  const made = (methods) => Object.keys(methods).filter((name) => code.includes(`ervices.${methods[name]}(`));
  return [...tables, ...actions.map((action) => `${tables[0]} ${action}`), ...made(SENDS), ...made(SOCKETS)];
}

async function ungranted(name, { tables, sends = [], sockets = [] }) {
  const onTables = Object.entries(tables).flatMap(([table, all]) => [table, ...all.map((each) => `${table} ${each}`)]);
  const granted = new Set([...onTables, ...sends, ...sockets]);
  return (await reachableFiles(name)).flatMap((file) =>
    callsIn(file).flatMap((call) => (granted.has(call) ? [] : `${file.path}: ${call}`)),
  );
}

/** These only read the cursor of the bus's consumer, but tree shaking keeps its `consume` too. */
const NEVER_CALLED = {
  api: ["lib/core/streaming/bus.ts: busEvents"],
  session: ["lib/core/streaming/bus.ts: busEvents"],
};

it.each(Object.keys(PERMISSIONS))("grants %s every call that its code can reach", async (name) => {
  expect((await ungranted(name, PERMISSIONS[name])).filter((call) => !NEVER_CALLED[name]?.includes(call))).toEqual([]);
});

it("finds a permission that is missing", async () => {
  const tables = { ...PERMISSIONS.router.tables, venue: ["GetItem", "Query", "PutItem"] };
  expect((await ungranted("router", { tables, sends: ["commands"] })).sort()).toEqual([
    "lib/features/routing/legs.ts: venue DeleteItem",
    "lib/features/routing/messages.ts: routerMessages",
  ]);
});

it("follows the hooks that a function calls into the features", async () => {
  expect(await ungranted("timer", { ...PERMISSIONS.timer, sends: ["commands", "wakeUps"] })).toEqual([
    "lib/features/risk/notices.ts: busEvents",
  ]);
});
