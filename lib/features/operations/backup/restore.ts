import type { Feature } from "../../../core/feature.ts";
import { journalTable } from "../../../core/journal/layout.ts";
import { remakeViews } from "../../../core/projections/rebuild.ts";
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
import { type Survey, surveyBackup } from "./survey.ts";

const ITEMS_A_WRITE = 200;

type RestoreItem = Key & { readonly format: 1; readonly backup: string };

/**
 * Fills an empty venue from a backup. Until the journals are whole the venue lists no symbol and knows no member, so
 * nothing trades and no schedule ticks. After a failure it can be called again with the same file.
 */
export async function restore(services: Services, features: readonly Feature[], path: string): Promise<Survey> {
  const survey = await surveyBackup(path);
  await claim(services, survey);
  await clearRecords(services);
  for (const { symbol, end } of survey.journals) await skipConsumersTo(services, symbol, end);
  await putEach(journalTable(services), journalItems(path));
  for (const { symbol } of survey.journals) await remakeViews(services, features, symbol);
  await setClock(services, resumed(survey.clock, services.epochMillis()), "restore");
  await putEach(new Table(services, "venue"), records(path));
  for (const { symbol, sent } of survey.journals) await restorePublisherCursors(services, symbol, sent);
  await wake(services, features, survey);
  await new Table(services, "venue").delete(UNFINISHED_RESTORE);
  return survey;
}

async function claim(services: Services, { name }: Survey): Promise<void> {
  const table = new Table<RestoreItem>(services, "venue");
  const unfinished = await table.get(UNFINISHED_RESTORE);
  if (unfinished?.backup === name) return;
  if (unfinished) throw new Error("the venue is half restored from another backup. Finish that, or use a new venue");
  const [[symbol], [member]] = [await usedSymbols(services), await allMembers(services)];
  const content = symbol ? `a journal for ${symbol}` : member && `the member ${member.mpid}`;
  if (content) throw new Error(`the venue is not empty: it has ${content}. Restore into a new folder or stack`);
  await table.put({ ...UNFINISHED_RESTORE, format: 1, backup: name });
}

/** What setting up has written gives way to the backup, but for the operator's keys. */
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

async function* records(path: string): AsyncGenerator<Key> {
  for await (const part of readParts(path)) {
    if (part.type !== "record") return;
    yield part.item;
  }
}

async function putEach(table: Table<Key>, items: AsyncIterable<Key>): Promise<void> {
  const batch: Key[] = [];
  for await (const item of items) if (batch.push(item) === ITEMS_A_WRITE) await table.putAll(batch.splice(0));
  await table.putAll(batch);
}

/** A simulated clock has stood still since the backup. */
function resumed({ clock, epochMillis }: ClockPart, now: number): Clock {
  if (clock.kind !== "scaled") return clock;
  return { ...clock, from: venueTime(clock, Math.max(epochMillis, clock.sinceEpochMillis)), sinceEpochMillis: now };
}

/** A backup holds no queue, so all that waited in one is sent anew. */
async function wake(services: Services, features: readonly Feature[], { journals }: Survey): Promise<void> {
  for (const feature of features) await feature.afterRestore?.(services);
  for (const { symbol, end } of journals) {
    if (end.alarm) await sendWakeUp(services, { symbol, setBy: end.alarm.setBy }, 0);
  }
  for (const feature of features) await feature.renewJobs?.(services);
}
