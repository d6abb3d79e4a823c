import type { DynamoDBBatchResponse, DynamoDBStreamEvent } from "aws-lambda";
import { ENTRY_PREFIX } from "../journal/layout.ts";
import { headOf } from "../journal/read.ts";
import { mapConcurrently } from "../platform/concurrency.ts";
import type { Services } from "../services.ts";
import { type CheckpointKind, moveCheckpoint, readCheckpoint } from "./checkpoint.ts";
import { batchesAfter, cursorAt, type EventBatch } from "./cursor.ts";

export interface Consumer<State> extends CheckpointKind<State> {
  /** The most events between two checkpoints. */
  readonly maxEvents: number;
  /** It tells nobody outside the venue of the events, so it need not wait until they are synced. */
  readonly isInternal?: boolean;
  /** Gives the state after the stretch. After a crash it gets the same state again, and those events or more. */
  consume(services: Services, symbol: string, state: State, stretch: EventBatch): Promise<State>;
  /** Clears away what only the state before needed, once the checkpoint has moved. */
  cleanUp?(services: Services, symbol: string, state: State, before: State): Promise<void>;
}

/** A local consumer has to keep up with the matcher while the entries are in memory, and each symbol waits for a sync. */
export function symbolsAtOnce({ soleWriter }: Services): number {
  return soleWriter ? 64 : 8;
}

/** Takes the consumer from its cursor to the journal's end. */
export async function catchUp<State>(services: Services, consumer: Consumer<State>, symbol: string): Promise<void> {
  let { cursor, state } = await readCheckpoint(services, consumer, symbol);
  for await (const stretch of batchesAfter(services, symbol, cursor, consumer.maxEvents)) {
    if (!consumer.isInternal) await services.store.synced();
    const next = { cursor: stretch.end, state: await consumer.consume(services, symbol, state, stretch) };
    // The writer that came first may have stopped short of these events, so go on from where it stands.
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

/** A record only says which symbol has news, so it may come late, twice or out of order. */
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
