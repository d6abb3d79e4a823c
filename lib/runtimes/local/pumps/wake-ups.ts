import { randomUUID } from "node:crypto";
import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import type { Handler, Services } from "../../../core/services.ts";
import type { Background } from "../background.ts";
import { type Delivery, retryMillis, sqsRecord } from "./sqs-record.ts";

const MAX_DELAY_SECONDS = 900;

/** SQS's delayed messages. They are only in memory: the tables hold each alarm and link, which `session` renews at a start. */
export function wakeUpPump(background: Background, handler: Handler<SQSEvent, SQSBatchResponse>): Services["wakeUp"] {
  async function deliver(delivery: Delivery): Promise<void> {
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
