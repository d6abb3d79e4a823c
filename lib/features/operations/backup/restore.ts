import type { Feature } from "../../../core/feature.ts";
import { journalTable } from "../../../core/journal/layout.ts";
import { rebuildViewsUnchecked } from "../../../core/projections/rebuild.ts";
import type { Services } from "../../../core/services.ts";
import { type Key, Table } from "../../../core/store/table.ts";
import { sendWakeUp } from "../../../core/timers/wake-up.ts";
import { type Clock, setClock, venueTime } from "../../../core/venue/clock.ts";
import { allKeys } from "../../../core/venue/keys.ts";
import { allMembers } from "../../members/members.ts";
import { restorePublisherCursors, skipConsumersTo } from "../publisher-cursors.ts";
import { usedSymbols } from "../used-symbols.ts";
import { type ClockPart, chunksIn, readParts } from "./parts.ts";
import { scanRecords, UNFINISHED_RESTORE } from "./records.ts";
import { type BackupSummary, verifyBackup } from "./verify.ts";

const ITEMS_PER_WRITE = 200;

type RestoreItem = Key & { readonly format: 1; readonly backup: string };

/**
 * Fills an empty venue from a backup. Listings and members are written only after the journals are complete, so until
 * then nothing trades or ticks. After a failure it can be called again with the same file.
 */
export async function restoreBackup(
  services: Services,
  features: readonly Feature[],
  path: string,
): Promise<BackupSummary> {
  const summary = await verifyBackup(path);
  await beginRestore(services, summary);
  await clearRecords(services);
  for (const { symbol, end } of summary.journals) await skipConsumersTo(services, symbol, end);
  await putEach(journalTable(services), journalItems(path));
  for (const { symbol } of summary.journals) await rebuildViewsUnchecked(services, features, symbol);
  await setClock(services, resumeClock(summary.clock, services.epochMillis()), "restore");
  await putEach(new Table(services, "venue"), recordItems(path));
  for (const { symbol, sent } of summary.journals) await restorePublisherCursors(services, symbol, sent);
  await resendMessages(services, features, summary);
  await new Table(services, "venue").delete(UNFINISHED_RESTORE);
  return summary;
}

async function beginRestore(services: Services, { id }: BackupSummary): Promise<void> {
  const table = new Table<RestoreItem>(services, "venue");
  const unfinished = await table.get(UNFINISHED_RESTORE);
  if (unfinished?.backup === id) return;
  if (unfinished) throw new Error("the venue is half restored from another backup. Finish that, or use a new venue");
  const [[symbol], [member]] = [await usedSymbols(services), await allMembers(services)];
  const content = symbol ? `a journal for ${symbol}` : member && `the member ${member.mpid}`;
  if (content) throw new Error(`the venue is not empty: it has ${content}. Restore into a new folder or stack`);
  await table.put({ ...UNFINISHED_RESTORE, format: 1, backup: id });
}

/** Deletes the records that setting up the new venue wrote, except for the operator's keys. */
async function clearRecords(services: Services): Promise<void> {
  const keyIds = new Set((await allKeys(services)).filter(({ role }) => role === "operator").map(({ keyId }) => keyId));
  const stale: Key[] = [];
  for await (const { pk, sk } of scanRecords(services)) {
    if (pk !== UNFINISHED_RESTORE.pk && !(pk === "key" && keyIds.has(sk))) stale.push({ pk, sk });
  }
  await new Table(services, "venue").deleteAll(stale);
}

async function* journalItems(path: string): AsyncGenerator<Key> {
  for await (const part of readParts(path)) if ("bytes" in part) yield* [...chunksIn(part), part.item];
}

async function* recordItems(path: string): AsyncGenerator<Key> {
  for await (const part of readParts(path)) {
    if (part.type !== "record") return;
    yield part.item;
  }
}

async function putEach(table: Table<Key>, items: AsyncIterable<Key>): Promise<void> {
  const batch: Key[] = [];
  for await (const item of items) if (batch.push(item) === ITEMS_PER_WRITE) await table.putAll(batch.splice(0));
  await table.putAll(batch);
}

/** A simulated clock resumes from the time that it showed at the backup. */
function resumeClock({ clock, epochMillis }: ClockPart, now: number): Clock {
  if (clock.kind !== "scaled") return clock;
  return { ...clock, from: venueTime(clock, Math.max(epochMillis, clock.sinceEpochMillis)), sinceEpochMillis: now };
}

/** A backup holds no queues, so the wake-ups and jobs are sent again. */
async function resendMessages(
  services: Services,
  features: readonly Feature[],
  { journals }: BackupSummary,
): Promise<void> {
  for (const feature of features) await feature.afterRestore?.(services);
  for (const { symbol, end } of journals) {
    if (end.alarm) await sendWakeUp(services, { symbol, setBy: end.alarm.setBy }, 0);
  }
  for (const feature of features) await feature.renewJobs?.(services);
}
