// The layers of docs/operations/architecture.md. In each list, a row may import only from the rows below it.
const LAYERS = {
  lib: ["cli", "runtimes", "gateways|dashboard", "client", "features", "core", "research", "formats", "protocol", "engine"],
  "lib/core": [
    "feature",
    "http",
    "matcher",
    "timers",
    "streaming",
    "projections",
    "queue",
    "journal",
    "venue",
    "services",
    "store",
    "platform|transport",
  ],
  "lib/features": [
    "index",
    "complaints|surveillance",
    "risk|routing|clearing",
    "operations",
    "members",
    "orders",
    "market-data",
  ],
  "lib/runtimes": ["aws|local", "handlers|resources|dashboard-headers"],
};

const pathOf = (folder, names) => `^${folder}/(${names.join("|")})(/|\\.ts$)`;

function layerRules(folder, rows) {
  const names = rows.map((row) => row.split("|"));
  const downwardOnly = names.flatMap((row, index) =>
    row.map((name) => ({
      name: "no-upward-import",
      from: { path: pathOf(folder, [name]) },
      to: { path: pathOf(folder, names.slice(0, index + 1).flat()), pathNot: pathOf(folder, [name]) },
    })),
  );
  const everyFolderHasARow = {
    name: "no-folder-outside-the-layers",
    from: { path: `^${folder}/`, pathNot: [pathOf(folder, names.flat()), "^lib/index\\.ts$"] },
    to: {},
  };
  return [...downwardOnly, everyFolderHasARow];
}

const rules = [
  ...Object.entries(LAYERS).flatMap(([folder, rows]) => layerRules(folder, rows)),
  { name: "engine-imports-only-itself", from: { path: "^lib/engine/" }, to: { pathNot: "^lib/engine/" } },
  { name: "lib-imports-no-entry-point", from: { path: "^lib/" }, to: { path: "^(bin|functions|test)/|^lib/index\\.ts$" } },
  { name: "no-unresolved-import", from: {}, to: { couldNotResolve: true, path: "^\\." } },
  // The engine's folders are left out: its rules call each other, as a cross cancels orders and an order joins a cross.
  { name: "no-circle-of-folders", scope: "folder", from: { pathNot: "^lib/engine/" }, to: { circular: true } },
];

module.exports = {
  forbidden: rules.map((rule) => ({ severity: "error", ...rule })),
  options: { doNotFollow: { path: "node_modules" }, tsPreCompilationDeps: true },
};
