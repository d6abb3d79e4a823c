import type { Feature } from "../../core/feature.ts";
import { surveillanceRoutes } from "./routes.ts";

export const surveillance: Feature = {
  name: "Surveillance",
  description: "MarketWatch's alerts, and each order's audit trail.",
  routes: surveillanceRoutes,
};
