// The router function. Each message on its queue asks it to advance one leg, or to poll one link.

import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { groupBy, processGroups } from "../../core/queue/receive.ts";
import type { Handler, Services } from "../../core/services.ts";
import { parseRouterMessage } from "./messages.ts";
import { pollLink } from "./polling/poll-link.ts";
import { advanceLeg } from "./route-tracking.ts";

export function routerHandler(services: Services): Handler<SQSEvent, SQSBatchResponse> {
  return async ({ Records }) => {
    // Identical messages are handled once.
    const groups = groupBy(Records, (record) => record.body);
    return processGroups(services, groups, (body) => handleRouterMessage(services, body));
  };
}

async function handleRouterMessage(services: Services, body: string): Promise<void> {
  const message = parseRouterMessage(body);
  if (message === undefined) {
    services.logger.error("A call to the router is unreadable, and is dropped", { body: body.slice(0, 200) });
    services.count("UnreadableMessages");
  } else if (message.type === "turn") await pollLink(services, message);
  else await advanceLeg(services, message);
}
