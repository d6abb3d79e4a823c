import { createRequire } from "node:module";
import { join } from "node:path";

/** The path of what `npm run build` makes, whether this code runs from the source, as built, or in the executable's bundle. */
export function builtPath(path: string): string {
  return join(createRequire(import.meta.url).resolve("crossbook/package.json"), "../dist", path);
}
