import { existsSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { defineConfig } from "vitest/config";

export const common = {
  // Most files wait on a venue for much of their time, so no core is kept free.
  maxWorkers: "100%",
  // Tests make much short-lived garbage.
  execArgv: ["--max-semi-space-size=64"],
  testTimeout: 120_000,
  hookTimeout: 120_000,
  env: {
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
    AWS_EC2_METADATA_DISABLED: "true",
    CDK_DISABLE_CLI_TELEMETRY: "true",
  },
};

/** Gives a test the built module in place of its source under `folder`. Node runs that faster than Vitest's loader does. */
function builtIn(folder) {
  const plugin = {
    name: "built-modules",
    enforce: "pre",
    resolveId(source, importer) {
      const path = importer && source.startsWith(".") && resolve(dirname(importer), source);
      if (!path || relative(folder, path).startsWith("..")) return undefined;
      const built = resolve("dist", relative(".", path)).replace(/\.ts$/, ".js");
      return existsSync(built) ? built : undefined;
    },
  };
  return { plugin, server: { deps: { external: [/\/dist\/lib\//] } } };
}

function project(name, folder, test) {
  const { plugin, server } = builtIn(folder);
  // Nothing here leaves loopback, and each child process would read the extra certificates at its start.
  const env = { ...common.env, NODE_EXTRA_CA_CERTS: "" };
  return { plugins: [plugin], test: { ...common, name, server, env, ...test } };
}

/** These replace modules or change the process, so each file needs a process of its own. */
const ISOLATED = ["test/simulation/*.test.ts", "test/runtimes/aws/services.test.ts"];

export default defineConfig({
  test: {
    globalSetup: "test/support/build.ts",
    projects: [
      project("shared", "lib", { include: ["test/**/*.test.ts"], exclude: ISOLATED, isolate: false }),
      project("isolated", "lib/engine", { include: ISOLATED }),
    ],
  },
});
