import { defineConfig } from "vitest/config";
import { common } from "../../vitest.config.ts";

/** Stores a venue of this release's format. Vitest is only here to run TypeScript and to clean up. */
export default defineConfig({ test: { ...common, include: ["test/upgrades/make.ts"] } });
