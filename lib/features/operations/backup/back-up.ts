import { checkLink, isDamage } from "../../../core/journal/damage.ts";
import {
  ENTRY_PREFIX,
  type EntryItem,
  headOfItem,
  journalTable,
  NO_DIGEST,
  SNAPSHOT_PREFIX,
  type SnapshotItem,
  START,
  snapshotKey,
} from "../../../core/journal/layout.ts";
import { readVerifiedBytes } from "../../../core/journal/packing.ts";
import { itemsAfter } from "../../../core/journal/read.ts";
import { mapConcurrently } from "../../../core/platform/concurrency.ts";
import type { Services } from "../../../core/services.ts";
import { Table } from "../../../core/store/table.ts";
import { rereadClock } from "../../../core/venue/clock.ts";
import { type PublisherCursors, readPublisherCursors } from "../publisher-cursors.ts";
import { usedSymbols } from "../used-symbols.ts";
import { writeLines } from "./lines.ts";
import { type JournalPart, linesOf, type Part } from "./parts.ts";
import { scanRecords, UNFINISHED_RESTORE } from "./records.ts";
import { type BackupSummary, verifyBackup } from "./verify.ts";

const READS_AT_ONCE = 16;

/**
 * Writes the venue to a file, and verifies the file. `stoppedAtEpochMillis` is the real time at which a stopped venue
 * stopped. A backup of a running venue lacks the review of any large trade that the projector has not reached.
 */
export async function backUp(services: Services, path: string, stoppedAtEpochMillis?: number): Promise<BackupSummary> {
  if (await new Table(services, "venue").get(UNFINISHED_RESTORE)) throw new Error("the venue is only half restored");
  await writeLines(path, linesOf(partsOf(services, stoppedAtEpochMillis)));
  return verifyBackup(path);
}

/**
 * On a running venue the order matters: cursors, then records, then the journals' ends. The records then include all
 * that came of the events before the cursors, such as a routed order's leg, and neither is ahead of a journal.
 */
async function* partsOf(services: Services, stoppedAtEpochMillis: number | undefined): AsyncGenerator<Part> {
  const symbols = await usedSymbols(services);
  const cursors = await mapConcurrently(symbols, READS_AT_ONCE, async (symbol) => ({
    symbol,
    sent: await readPublisherCursors(services, symbol),
  }));
  for await (const item of scanRecords(services)) if (item.pk !== "clock") yield { type: "record", item };
  const journals = await mapConcurrently(cursors, READS_AT_ONCE, ({ symbol, sent }) =>
    readJournalEnd(services, symbol, sent),
  );
  yield {
    type: "clock",
    clock: await rereadClock(services),
    epochMillis: stoppedAtEpochMillis ?? services.epochMillis(),
  };
  for (const journal of journals.flat()) {
    yield journal;
    yield* entriesOf(services, journal);
    yield* snapshotOf(services, journal);
  }
}

async function readJournalEnd(services: Services, symbol: string, sent: PublisherCursors): Promise<JournalPart[]> {
  const query = { pk: symbol, prefix: ENTRY_PREFIX, descending: true, limit: 1 };
  const [last] = (await journalTable<EntryItem>(services).page(query)).items;
  if (sent.feeds.seq > (last?.lastSeq ?? 0)) {
    throw new Error(`the end of the journal of ${symbol} is missing: event ${sent.feeds.seq} was published`);
  }
  return last ? [{ type: "journal", symbol, end: headOfItem(last), digest: last.digest, sent }] : [];
}

async function* entriesOf(services: Services, { symbol, end }: JournalPart): AsyncGenerator<Part> {
  let previous = NO_DIGEST;
  for await (const item of itemsAfter(services, symbol, START)) {
    const bytes = await readVerifiedBytes(services, item);
    checkLink(services, item, previous);
    yield { type: "entry", item, bytes };
    if (item.number === end.number) return;
    previous = item.digest;
  }
}

/** The latest intact snapshot, if there is one. A journal can be recovered without any. */
async function* snapshotOf(services: Services, { symbol, end }: JournalPart): AsyncGenerator<Part> {
  const between = [SNAPSHOT_PREFIX, snapshotKey(symbol, end).sk] as const;
  const table = journalTable<SnapshotItem>(services);
  for await (const key of table.query({ pk: symbol, between, descending: true, attributes: ["pk", "sk"] })) {
    try {
      const item = await table.get(key);
      if (item) return yield { type: "snapshot", item, bytes: await readVerifiedBytes(services, item) };
    } catch (error) {
      if (!isDamage(error)) throw error;
      services.logger.warn("A snapshot is left out of the backup", { error });
    }
  }
}
