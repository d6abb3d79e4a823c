import type { Services } from "../../core/services.ts";
import { takeTurn } from "./link-polling.ts";
import { readCall } from "./messages.ts";
import { pursue } from "./route-tracking.ts";

export async function answerCall(services: Services, body: string): Promise<void> {
  const call = readCall(body);
  if (call === undefined) {
    services.logger.error("A call to the router is unreadable, and is dropped", { body: body.slice(0, 200) });
    services.count("UnreadableMessages");
  } else if (call.type === "turn") await takeTurn(services, call);
  else await pursue(services, call);
}
