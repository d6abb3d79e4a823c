import type { Feature } from "../../core/feature.ts";
import { recordErrorFill } from "./error-account.ts";
import { handOver } from "./legs-from-events.ts";
import { watchAllLinks } from "./messages.ts";
import { linksRoutes } from "./routes.ts";

export const routing: Feature = {
  name: "Routing",
  description: "Links to other markets, the orders that are away there, and the error account.",
  routes: linksRoutes,
  beforePublish: handOver,
  async reproject(services, _symbol, { events }) {
    for (const event of events) if (event.type === "errorPosition") await recordErrorFill(services, event);
  },
  renewJobs: watchAllLinks,
};
