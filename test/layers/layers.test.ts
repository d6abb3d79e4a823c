import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { FEATURES } from "../../lib/features/index.ts";
import { codeSpans, tableUnder } from "../docs/markdown.ts";
import { circles, importsIn, importsUnder, upwardImports } from "./imports.ts";

const imports = importsUnder("lib");
const architecture = readFileSync("docs/operations/architecture.md", "utf8");
const foldersIn = (folder) => readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isDirectory());

/** The architecture page is the only list of the layers: each of these headings has a table, with the top row first. */
const HEADINGS = { "lib/": "Layers", "lib/core/": "Core", "lib/features/": "Features" };

describe.each(Object.entries(HEADINGS))("in %s", (folder, heading) => {
  const rows = tableUnder(architecture, heading).map(([names]) => codeSpans(names));

  it("the architecture page has a row for every file and folder, and for nothing else", () => {
    const entries = readdirSync(folder, { withFileTypes: true }).map(
      (each) => each.name + (each.isDirectory() ? "/" : ""),
    );
    expect(rows.flat().sort()).toEqual(entries.sort());
  });

  it("every import goes to a lower row", () => {
    expect(upwardImports(imports, folder, rows)).toEqual([]);
  });
});

// The engine's rules call each other: a cross cancels orders, and an order joins a cross.
it("no folder outside the engine is part of a circle of imports", () => {
  const folders = new Set(
    imports.flatMap(({ from }) => [...from.matchAll(/\//g)].map(({ index }) => from.slice(0, index + 1))),
  );
  const checked = [...folders].filter((folder) => !folder.startsWith("lib/engine/"));
  expect(checked).toContain("lib/gateways/fix/");
  expect(checked.flatMap((folder) => circles(imports, folder))).toEqual([]);
});

it("the engine imports nothing outside itself, and nothing in lib imports an entry point or a test", () => {
  expect(imports.filter(({ from, to }) => from.startsWith("lib/engine/") && !to.startsWith("lib/engine/"))).toEqual([]);
  expect(imports.filter(({ to }) => /^(bin|functions|test)\//.test(to))).toEqual([]);
});

it("the table of features has one declaration for each folder", () => {
  const names = FEATURES.map(({ name }) => name.toLowerCase().replace(" ", "-"));
  expect(names.sort()).toEqual(
    foldersIn("lib/features")
      .map(({ name }) => name)
      .sort(),
  );
});

it.each(["surveillance", "complaints", "risk"])("only its own folders and the tables import %s", (feature) => {
  const isOwn = (path) => new RegExp(`^lib/(features|client|cli|dashboard)/${feature}(/|\\.ts$)`).test(path);
  const importers = imports.filter(({ from, to }) => isOwn(to) && !isOwn(from)).map(({ from }) => from);
  expect([...new Set(importers)].sort()).toEqual([
    "lib/cli/feature-commands.ts",
    "lib/client/client.ts",
    "lib/client/index.ts",
    "lib/dashboard/shell/pages.tsx",
    "lib/features/index.ts",
  ]);
});

describe("the check itself", () => {
  const graph = (files) => Object.entries(files).flatMap(([from, text]) => importsIn(from, text));

  it("reads imports of types, of several lines, of a whole file, and at run time", () => {
    const text =
      'import type { A } from "./a.ts";\nimport {\n  b,\n} from "../b.ts";\nimport "./c.css";\nexport * from "zod";\nawait import("./d/e.ts");';
    expect(importsIn("x/y/z.ts", text).map(({ to }) => to)).toEqual([
      "x/y/a.ts",
      "x/b.ts",
      "x/y/c.css",
      "zod",
      "x/y/d/e.ts",
    ]);
  });

  it("finds an import to a higher row, within a row, and from a folder that has no row", () => {
    const files = graph({
      "x/top/a.ts": 'import "../left/a.ts";',
      "x/left/a.ts": 'import "../top/b.ts";\nimport "../right/a.ts";\nimport "./b.ts";',
      "x/new/a.ts": 'import "../left/a.ts";',
    });
    expect(upwardImports(files, "x/", [["top/"], ["left/", "right/"]])).toEqual([
      "x/left/a.ts -> x/top/b.ts",
      "x/left/a.ts -> x/right/a.ts",
      "x/new/a.ts -> x/left/a.ts",
    ]);
  });

  it("finds a circle of folders where no file is in a circle", () => {
    const files = graph({
      "x/a/one.ts": 'import "../b.ts";',
      "x/b.ts": 'import "./a/two.ts";',
      "x/c/one.ts": 'import "../b.ts";',
    });
    expect(circles(files, "x/")).toEqual(["x/a/one.ts -> x/b.ts, x/b.ts -> x/a/two.ts"]);
  });
});
