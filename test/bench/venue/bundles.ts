import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { FUNCTIONS } from "../../../lib/runtimes/resources.ts";
import { figure, percentile } from "./figures.ts";

const TIME_THE_LOAD = "const t = performance.now(); require(process.argv[1]); console.log(performance.now() - t)";

function millisToLoad(file: string): number {
  return Number(execFileSync(process.execPath, ["-e", TIME_THE_LOAD, file], { env: {}, timeout: 20_000 }));
}

/** Each function's bundle, and the time that a new process takes to load it. No handler is called. */
export async function bundleRows(folder: string): Promise<string[][]> {
  // The built module, as it finds the functions by its own place.
  const { bundleFunction } = await import(new URL("bundle.js", import.meta.resolve("crossbook/stack")).href);
  return Object.keys(FUNCTIONS).map((name) => {
    bundleFunction(name, join(folder, name));
    const file = join(folder, name, "index.js");
    const code = readFileSync(file);
    const loads = [1, 2, 3].map(() => millisToLoad(file));
    const sizes = [code, gzipSync(code)].map(({ length }) => `${figure(length / 1_000)} KB`);
    return [`\`${name}\``, ...sizes, `${figure(percentile(loads, 50))} ms`];
  });
}
