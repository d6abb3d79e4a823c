import { defineConfig } from "vitest/config";

export const common = {
  // Most files wait on a venue for much of their time, so no core is kept free.
  maxWorkers: "100%",
  testTimeout: 120_000,
  hookTimeout: 120_000,
  env: {
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
    AWS_EC2_METADATA_DISABLED: "true",
    CDK_DISABLE_CLI_TELEMETRY: "true",
  },
};

/** These replace modules or change the process, so each file needs a process of its own. */
const ISOLATED = ["test/simulation/*.test.ts", "test/venue/aws.test.ts"];

export default defineConfig({
  test: {
    projects: [
      // The other files share their worker's modules, which are then loaded and compiled once.
      { test: { ...common, name: "shared", include: ["test/**/*.test.ts"], exclude: ISOLATED, isolate: false } },
      { test: { ...common, name: "isolated", include: ISOLATED } },
    ],
  },
});
