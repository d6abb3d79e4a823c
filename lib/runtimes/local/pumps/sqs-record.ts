import type { SQSRecord, SQSRecordAttributes } from "aws-lambda";

export interface SqsDelivery {
  readonly messageId: string;
  readonly body: string;
  readonly sentEpochMillis: number;
  /** 1 the first time. */
  readonly receiveCount: number;
}

/** A message as Lambda hands it to a function, but for the MD5, which none reads. */
export function sqsRecord(
  queueName: string,
  delivery: SqsDelivery,
  fifo: Partial<SQSRecordAttributes> = {},
): SQSRecord {
  const { messageId, body, sentEpochMillis, receiveCount } = delivery;
  return {
    messageId,
    receiptHandle: `${messageId}/${receiveCount}`,
    body,
    md5OfBody: "",
    attributes: {
      ApproximateReceiveCount: String(receiveCount),
      SentTimestamp: String(sentEpochMillis),
      ApproximateFirstReceiveTimestamp: String(sentEpochMillis),
      SenderId: "local",
      ...fifo,
    },
    messageAttributes: {},
    eventSource: "aws:sqs",
    eventSourceARN: `arn:aws:sqs:local:000000000000:${queueName}`,
    awsRegion: "local",
  };
}

/** The pause before a failed delivery is made again: from a tenth of a second to half a minute. */
export function retryMillis(receiveCount: number): number {
  return Math.min(50 * 2 ** receiveCount, 30_000);
}
