import type { Feature } from "../../core/feature.ts";
import { recordErrorFill } from "./error-account.ts";
import { openLegsFromEvents } from "./legs-from-events.ts";
import { startPollingAllLinks } from "./polling/poll-link.ts";
import { linkRoutes } from "./routes/links.ts";

export const routing: Feature = {
  name: "Routing",
  description: "Links to other markets, the orders that are away there, and the error account.",
  routes: linkRoutes,
  beforePublish: openLegsFromEvents,
  async reproject(services, _symbol, { events }) {
    for (const event of events) if (event.type === "errorPosition") await recordErrorFill(services, event);
  },
  renewJobs: startPollingAllLinks,
};
