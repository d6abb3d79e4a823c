import type { Services } from "../../core/services.ts";
import { pollLink } from "./link-polling.ts";
import { parseMessage } from "./messages.ts";
import { advanceLeg } from "./route-tracking.ts";

export async function handleRouterMessage(services: Services, body: string): Promise<void> {
  const call = parseMessage(body);
  if (call === undefined) {
    services.logger.error("A call to the router is unreadable, and is dropped", { body: body.slice(0, 200) });
    services.count("UnreadableMessages");
  } else if (call.type === "turn") await pollLink(services, call);
  else await advanceLeg(services, call);
}
