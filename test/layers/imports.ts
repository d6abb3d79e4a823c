// Reads the source's import graph. dependency-cruiser would do this, but it needs a TypeScript before version 7.

import { readdirSync, readFileSync } from "node:fs";
import { posix, sep } from "node:path";

/** Static, type-only and dynamic imports, and exports from another module. */
const SPECIFIER = /^(?:import|export)\b[^;"]*?\bfrom "([^"]+)"|^import "([^"]+)"|\bimport\("([^"]+)"\)/gm;

export function importsIn(from, text) {
  return [...text.matchAll(SPECIFIER)].map((match) => {
    const specifier = match[1] ?? match[2] ?? match[3];
    return { from, to: specifier.startsWith(".") ? posix.join(posix.dirname(from), specifier) : specifier };
  });
}

export function importsUnder(folder) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => `${folder}/${name.replaceAll(sep, "/")}`)
    .flatMap((file) => importsIn(file, readFileSync(file, "utf8")));
}

/** The file or folder directly in `folder` that holds `path`. A folder's name ends in a slash. */
function entryOf(folder, path) {
  return path.startsWith(folder) ? /^[^/]+\/?/.exec(path.slice(folder.length))?.[0] : undefined;
}

/** The imports from one entry of `folder` to another, each with the two entries' names. */
function crossings(imports, folder) {
  return imports
    .map(({ from, to }) => ({ source: entryOf(folder, from), target: entryOf(folder, to), line: `${from} -> ${to}` }))
    .filter(({ source, target }) => source !== undefined && target !== undefined && source !== target);
}

/** The imports that go to a higher row or stay in their own, and those of an entry that has no row. */
export function upwardImports(imports, folder, rows) {
  const rowOf = (entry) => rows.findIndex((row) => row.includes(entry));
  return crossings(imports, folder)
    .filter(({ source, target }) => rowOf(source) < 0 || rowOf(target) <= rowOf(source))
    .map(({ line }) => line);
}

/** For each subfolder that imports itself by way of other entries of `folder`, the imports of the shortest such way. */
export function circles(imports, folder) {
  const all = crossings(imports, folder);
  const subfolders = new Set(all.map(({ source }) => source).filter((entry) => entry.endsWith("/")));
  return [...subfolders].flatMap((start) => {
    const ways = new Map([[start, []]]);
    for (const [entry, way] of ways) {
      for (const { target, line } of all.filter(({ source }) => source === entry)) {
        if (target === start) return [[...way, line].join(", ")];
        if (!ways.has(target)) ways.set(target, [...way, line]);
      }
    }
    return [];
  });
}
