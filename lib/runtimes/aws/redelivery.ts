import { ChangeMessageVisibilityCommand, GetQueueUrlCommand, type SQSClient } from "@aws-sdk/client-sqs";
import type { SQSBatchResponse, SQSEvent } from "aws-lambda";

const MAX_PAUSE_SECONDS = 120;

/**
 * Lambda leaves a returned message hidden for its queue's whole visibility timeout, and its symbol waits behind it for
 * those minutes. This has it back after 2 seconds, and twice as long at each failure.
 */
export async function hastenReturned(sqs: SQSClient, { Records }: SQSEvent, response: SQSBatchResponse): Promise<void> {
  const ids = new Set(response.batchItemFailures.map(({ itemIdentifier }) => itemIdentifier));
  const returned = Records.filter(({ messageId }) => ids.has(messageId));
  if (returned[0] === undefined) return;
  const { QueueUrl } = await sqs.send(new GetQueueUrlCommand({ QueueName: returned[0].eventSourceARN.split(":")[5] }));
  await Promise.all(
    returned.map(({ receiptHandle: ReceiptHandle, attributes }) => {
      const VisibilityTimeout = Math.min(2 ** Number(attributes.ApproximateReceiveCount), MAX_PAUSE_SECONDS);
      return sqs.send(new ChangeMessageVisibilityCommand({ QueueUrl, ReceiptHandle, VisibilityTimeout }));
    }),
  );
}
