import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { DOCKET_WAKE_UP, tendDocket } from "../complaints/docket.ts";
import { groupBy, settleGroups } from "../queue/receive.ts";
import type { Handler, Services } from "../venue/services.ts";
import { wake } from "../wakeups/timer.ts";

export function createHandler(services: Services): Handler<SQSEvent, SQSBatchResponse> {
  return async ({ Records }) => {
    // Copies of one wake-up are handled as one.
    const groups = groupBy(Records, (record) => record.body);
    return settleGroups(services, groups, (body) =>
      body === DOCKET_WAKE_UP ? tendDocket(services) : wake(services, body),
    );
  };
}
