import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { groupBy, processGroups } from "../../core/queue/receive.ts";
import type { Handler, Services } from "../../core/services.ts";
import { handleRouterMessage } from "./router.ts";

export function routerHandler(services: Services): Handler<SQSEvent, SQSBatchResponse> {
  return async ({ Records }) => {
    // Copies of one call are handled as one.
    const groups = groupBy(Records, (record) => record.body);
    return processGroups(services, groups, (body) => handleRouterMessage(services, body));
  };
}
