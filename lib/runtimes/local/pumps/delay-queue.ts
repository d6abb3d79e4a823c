import { randomUUID } from "node:crypto";
import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { type Handler, MAX_DELAY_SECONDS, type Services } from "../../../core/services.ts";
import type { Background } from "../background.ts";
import { retryMillis, type SqsDelivery, sqsRecord } from "./sqs-record.ts";

/** SQS's delayed messages. They are kept only in memory, because `session` renews them from the tables at a start. */
export function delayQueuePump(
  background: Background,
  handler: Handler<SQSEvent, SQSBatchResponse>,
): Services["wakeUp"] {
  async function deliver(delivery: SqsDelivery): Promise<void> {
    let done = false;
    try {
      done = (await handler({ Records: [sqsRecord("wake-ups", delivery)] })).batchItemFailures.length === 0;
    } finally {
      const again = () => deliver({ ...delivery, receiveCount: delivery.receiveCount + 1 });
      if (!done) background.later(retryMillis(delivery.receiveCount), again);
    }
  }

  return async (body, delaySeconds) => {
    if (!Number.isInteger(delaySeconds) || delaySeconds < 0 || delaySeconds > MAX_DELAY_SECONDS) {
      throw new RangeError(`A delay is 0 to ${MAX_DELAY_SECONDS} whole seconds, not ${delaySeconds}`);
    }
    const delivery = { messageId: randomUUID(), body, sentEpochMillis: Date.now(), receiveCount: 1 };
    background.later(delaySeconds * 1000, () => deliver(delivery));
  };
}
