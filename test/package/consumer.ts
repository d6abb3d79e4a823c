import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ROOT } from "../docs/markdown.ts";

/** Without what `npm run` and vitest add, which would lead back to this checkout. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(NODE_PATH|npm_config_local_prefix|npm_package_.*)$/.test(name)),
);

const STRICT = {
  target: "es2023",
  module: "nodenext",
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  skipLibCheck: false,
};

/** What the program prints. Its failure has both of its outputs, as `tsc` writes its errors to the first. */
export function run(cwd, program, ...args) {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

/** Packing builds, and other checks are using dist/, so it is done in a copy of the files that git would keep. */
export async function copyCheckout(folder) {
  const listed = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  const files = listed.split("\0").filter((file) => file && existsSync(join(ROOT, file)));
  for (const file of files) cpSync(join(ROOT, file), join(folder, file));
}

/** A project that knows Crossbook only as a package. Its programs are those in consumer/. */
export class ConsumerProject {
  constructor(readonly folder) {
    mkdirSync(folder);
    cpSync(join(import.meta.dirname, "consumer"), folder, { recursive: true });
    writeFileSync(this.path("package.json"), JSON.stringify({ name: "consumer", private: true, type: "module" }));
  }

  path(...parts) {
    return join(this.folder, ...parts);
  }

  json(...parts) {
    return JSON.parse(readFileSync(this.path(...parts), "utf8"));
  }

  install(...packages) {
    return run(this.folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages);
  }

  compile(files, options) {
    writeFileSync(this.path("tsconfig.json"), JSON.stringify({ compilerOptions: { ...STRICT, ...options }, files }));
    return run(this.folder, join(ROOT, "node_modules/.bin/tsc"));
  }

  node(...args) {
    return run(this.folder, process.execPath, ...args);
  }

  crossbook(...args) {
    return run(this.folder, this.path("node_modules/.bin/crossbook"), ...args);
  }

  /** The address of a `crossbook serve` that lasts as long as the test. */
  serve() {
    const ports = ["--port", "--fix-port", "--ouch-port", "--itch-port", "--mold-port"].flatMap((flag) => [flag, "0"]);
    const child = spawn(this.path("node_modules/.bin/crossbook"), ["serve", "--no-bots", ...ports], {
      cwd: this.folder,
      env,
      stdio: ["ignore", "pipe", "inherit"],
    });
    const exited = once(child, "exit");
    onTestFinished(async () => {
      child.kill();
      await exited;
    });
    return new Promise((resolve, reject) => {
      let printed = "";
      child.stdout.on("data", (text) => {
        printed += text;
        const [, url] = printed.match(/API +(http:\S+)\n/) ?? [];
        if (url) resolve(url);
      });
      exited.then(() => reject(new Error(`serve ended after printing: ${printed}`)), reject);
    });
  }
}
