import { createRequire } from "node:module";
import { join } from "node:path";

/** The path of a file in `dist/`, whether this code runs from the source, the build or the executable's bundle. */
export function builtPath(path: string): string {
  return join(createRequire(import.meta.url).resolve("crossbook/package.json"), "../dist", path);
}
