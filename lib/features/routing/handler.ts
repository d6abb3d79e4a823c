// The router function. Each message on its queue asks it to advance one leg, or to poll one link.

import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { groupBy, processGroups } from "../../core/queue/receive.ts";
import type { Handler, Services } from "../../core/services.ts";
import { handleRouterMessage } from "./router.ts";

export function routerHandler(services: Services): Handler<SQSEvent, SQSBatchResponse> {
  return async ({ Records }) => {
    // Identical messages are handled once.
    const groups = groupBy(Records, (record) => record.body);
    return processGroups(services, groups, (body) => handleRouterMessage(services, body));
  };
}
