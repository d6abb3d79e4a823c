// Processes a batch of SQS records by message group.

import type { SQSBatchResponse, SQSRecord } from "aws-lambda";
import type { Services } from "../services.ts";

/** Each group keeps the queue's order. */
export function groupBy(
  records: readonly SQSRecord[],
  nameOf: (record: SQSRecord) => string,
): Map<string, SQSRecord[]> {
  const groups = new Map<string, SQSRecord[]>();
  for (const record of records) {
    const name = nameOf(record);
    const group = groups.get(name);
    if (group) group.push(record);
    else groups.set(name, [record]);
  }
  return groups;
}

export function symbolOfRecord(record: SQSRecord): string {
  const symbol = record.attributes.MessageGroupId;
  if (!symbol) throw new Error(`Message ${record.messageId} has no group, so it is not from a FIFO queue`);
  return symbol;
}

/** Processes the groups concurrently. A group that fails is returned to the queue whole, to preserve its order. */
export async function processGroups(
  services: Services,
  groups: Iterable<readonly [string, readonly SQSRecord[]]>,
  work: (group: string, bodies: string[]) => Promise<void>,
): Promise<SQSBatchResponse> {
  const failed = await Promise.all(
    [...groups].map(async ([group, records]) => {
      try {
        const bodies = records.map((record) => record.body);
        await work(group, bodies);
        return [];
      } catch (error) {
        services.logger.error("Messages go back to their queue", { group, error: error as Error });
        services.count("ReturnedMessages", records.length);
        return records;
      }
    }),
  );
  return { batchItemFailures: failed.flat().map(({ messageId }) => ({ itemIdentifier: messageId })) };
}
