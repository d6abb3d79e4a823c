import { defineConfig } from "vitest/config";
import { common } from "./vitest.config.ts";

/** The checks that need `../shared` or more than Node. `.ci/run` runs them. */
export default defineConfig({
  test: { ...common, include: ["test/checks/**/*.check.ts"], testTimeout: 300_000 },
});
