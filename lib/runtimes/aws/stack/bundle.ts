import { writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** Bundles `functions/NAME`, the AWS SDK included, into `folder/index.js`, with `files` beside it. */
export function bundleFunction(name: string, folder: string, files: Readonly<Record<string, string>> = {}): void {
  const entry = new URL(`../../../../functions/${name}${extname(import.meta.url)}`, import.meta.url);
  buildSync({
    entryPoints: [fileURLToPath(entry)],
    outfile: join(folder, "index.js"),
    bundle: true,
    platform: "node",
    format: "cjs",
    mainFields: ["module", "main"],
    // Names stay, so that a stack trace in the log can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    logLevel: "error",
  });
  const all = { "package.json": JSON.stringify({ type: "commonjs" }), ...files };
  for (const [file, text] of Object.entries(all)) writeFileSync(join(folder, file), text);
}
