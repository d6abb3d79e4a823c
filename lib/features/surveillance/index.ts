import type { Feature } from "../../core/feature.ts";
import { alertRoutes } from "./routes/alerts.ts";
import { trailRoutes } from "./routes/trails.ts";

export const surveillance: Feature = {
  name: "Surveillance",
  description: "MarketWatch's alerts, and each order's audit trail.",
  routes: [...alertRoutes, ...trailRoutes],
};
