import { ChangeMessageVisibilityCommand, GetQueueUrlCommand, type SQSClient } from "@aws-sdk/client-sqs";
import type { SQSBatchResponse, SQSEvent } from "aws-lambda";

const MAX_DELAY_SECONDS = 120;

/**
 * Lambda leaves a returned message hidden for its queue's whole visibility timeout, which blocks its symbol for
 * minutes. This makes it visible after 2 seconds, and doubles that delay at each failure.
 */
export async function shortenRedeliveryDelay(
  sqs: SQSClient,
  { Records }: SQSEvent,
  response: SQSBatchResponse,
): Promise<void> {
  const ids = new Set(response.batchItemFailures.map(({ itemIdentifier }) => itemIdentifier));
  const returned = Records.filter(({ messageId }) => ids.has(messageId));
  if (returned[0] === undefined) return;
  const { QueueUrl } = await sqs.send(new GetQueueUrlCommand({ QueueName: returned[0].eventSourceARN.split(":")[5] }));
  await Promise.all(
    returned.map(({ receiptHandle: ReceiptHandle, attributes }) => {
      const VisibilityTimeout = Math.min(2 ** Number(attributes.ApproximateReceiveCount), MAX_DELAY_SECONDS);
      return sqs.send(new ChangeMessageVisibilityCommand({ QueueUrl, ReceiptHandle, VisibilityTimeout }));
    }),
  );
}
