import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { groupBy, settleGroups } from "../core/queue/receive.ts";
import type { Handler, Services } from "../core/services.ts";
import { wake } from "../core/timers/timer.ts";
import { DOCKET_WAKE_UP, tendDocket } from "../features/complaints/docket.ts";

export function createHandler(services: Services): Handler<SQSEvent, SQSBatchResponse> {
  return async ({ Records }) => {
    // Copies of one wake-up are handled as one.
    const groups = groupBy(Records, (record) => record.body);
    return settleGroups(services, groups, (body) =>
      body === DOCKET_WAKE_UP ? tendDocket(services) : wake(services, body),
    );
  };
}
