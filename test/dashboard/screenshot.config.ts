import { defineConfig } from "vitest/config";
import { common } from "../../vitest.config.ts";

/** For `npm run screenshot`. Vitest is only here to run TypeScript and to clean up. */
export default defineConfig({ test: { ...common, include: ["test/dashboard/screenshot.ts"] } });
