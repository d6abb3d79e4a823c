// Runs a consumer, such as the projector or the publisher, over each symbol's journal from its checkpoint.

import type { DynamoDBBatchResponse, DynamoDBStreamEvent } from "aws-lambda";
import { ENTRY_PREFIX } from "../journal/layout.ts";
import { headOf } from "../journal/read.ts";
import { mapConcurrently } from "../platform/concurrency.ts";
import type { Services } from "../services.ts";
import { type CheckpointKind, moveCheckpoint, readCheckpoint } from "./checkpoint.ts";
import { batchesAfter, cursorAt, type EventBatch } from "./cursor.ts";

export interface Consumer<State> extends CheckpointKind<State> {
  /** The maximum number of events between two checkpoints. */
  readonly maxEvents: number;
  /** It sends nothing outside the venue, so it need not wait until the events are synced to disk. */
  readonly isInternal?: boolean;
  /**
   * Returns the state after the batch. After a crash it is called again with the same state, and those events or more.
   */
  consume(services: Services, symbol: string, state: State, batch: EventBatch): Promise<State>;
  /** Runs after the checkpoint has moved, to delete what only the previous state needed. */
  cleanUp?(services: Services, symbol: string, state: State, before: State): Promise<void>;
}

/**
 * Higher in a local venue, where each symbol waits for a sync and a consumer must not fall out of the journal's tail.
 */
export function symbolsAtOnce({ soleWriter }: Services): number {
  return soleWriter ? 64 : 8;
}

/** Takes the consumer from its cursor to the journal's end. */
export async function catchUp<State>(services: Services, consumer: Consumer<State>, symbol: string): Promise<void> {
  let { cursor, state } = await readCheckpoint(services, consumer, symbol);
  for await (const batch of batchesAfter(services, symbol, cursor, consumer.maxEvents)) {
    if (!consumer.isInternal) await services.store.synced();
    const next = { cursor: batch.end, state: await consumer.consume(services, symbol, state, batch) };
    // If another writer moved the checkpoint first, it may have stopped before these events. Continue from there.
    if (!(await moveCheckpoint(services, consumer, symbol, cursor, next))) return catchUp(services, consumer, symbol);
    await consumer.cleanUp?.(services, symbol, next.state, state);
    ({ cursor, state } = next);
  }
}

/** Moves a consumer without state to the journal's end, and reads no event. */
export async function skipToEnd(services: Services, consumer: Consumer<null>, symbol: string): Promise<void> {
  const { cursor } = await readCheckpoint(services, consumer, symbol);
  const end = cursorAt(await headOf(services, symbol));
  if (end.seq > cursor.seq) await moveCheckpoint(services, consumer, symbol, cursor, { cursor: end, state: null });
}

/**
 * A stream record only says which symbol has new entries, so it may come late, twice or out of order. A symbol that
 * fails is reported for a retry, and the others continue.
 */
export async function consumeStream<State>(
  services: Services,
  consumer: Consumer<State>,
  { Records }: DynamoDBStreamEvent,
): Promise<DynamoDBBatchResponse> {
  const firstRecords = new Map<string, string>();
  for (const { dynamodb } of Records) {
    const symbol = dynamodb?.Keys?.pk?.S;
    if (symbol === undefined || firstRecords.has(symbol) || !dynamodb?.Keys?.sk?.S?.startsWith(ENTRY_PREFIX)) continue;
    firstRecords.set(symbol, dynamodb.SequenceNumber ?? "");
  }
  const failures = await mapConcurrently(
    [...firstRecords],
    symbolsAtOnce(services),
    async ([symbol, itemIdentifier]) => {
      try {
        await catchUp(services, consumer, symbol);
        return [];
      } catch (error) {
        services.logger.error("A stream consumer failed", { consumer: consumer.name, symbol, error });
        services.count("ConsumerErrors");
        return [{ itemIdentifier }];
      }
    },
  );
  return { batchItemFailures: failures.flat() };
}
