import type { Feature } from "../../core/feature.ts";
import { clockRoutes } from "./routes/clock.ts";
import { commandRoutes } from "./routes/commands.ts";
import { statusRoutes } from "./routes/status.ts";

export const operations: Feature = {
  name: "Operations",
  description: "The operator's commands, the clock, the venue's health and this document.",
  routes: [...clockRoutes, ...commandRoutes, ...statusRoutes],
};
