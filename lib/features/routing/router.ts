import type { Services } from "../../core/services.ts";
import { pollLink } from "./link-polling.ts";
import { parseRouterMessage } from "./messages.ts";
import { advanceLeg } from "./route-tracking.ts";

export async function handleRouterMessage(services: Services, body: string): Promise<void> {
  const message = parseRouterMessage(body);
  if (message === undefined) {
    services.logger.error("A call to the router is unreadable, and is dropped", { body: body.slice(0, 200) });
    services.count("UnreadableMessages");
  } else if (message.type === "turn") await pollLink(services, message);
  else await advanceLeg(services, message);
}
