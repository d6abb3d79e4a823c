import {
  type Checkpoint,
  type CheckpointKind,
  moveCheckpoint,
  type PackedItem,
  packItem,
  readCheckpoint,
  unpackItem,
} from "../../../core/projections/checkpoint.ts";
import { batchesAfter, type Cursor } from "../../../core/projections/cursor.ts";
import {
  deleteRun,
  type Row,
  type Run,
  retryIfRunGone,
  valuesOf,
  writeRun,
} from "../../../core/projections/tree/run.ts";
import type { Services } from "../../../core/services.ts";
import { type Key, sortable, Table } from "../../../core/store/table.ts";
import type { DisplayedPiece } from "../../../engine/book/displayed-book.ts";
import { type Day, formatDay, type Instant } from "../../../engine/time.ts";
import { type ComplianceTotals, type ComplianceView, complianceView } from "../compliance/totals.ts";
import { type ComplianceState, ComplianceTracker } from "../compliance/tracker.ts";

/** The run's first value is the `ComplianceState`, and the rest are the displayed pieces. */
interface Snapshot {
  readonly pieces: Run | null;
}

type Stored = Checkpoint<Snapshot>;

const COMPLIANCE: CheckpointKind<Snapshot> = { name: "compliance", initial: { pieces: null } };
const EVENTS_PER_BATCH = 10_000;
/** With fewer new events than this, replaying them is cheaper than storing a checkpoint. */
const MIN_EVENTS_PER_CHECKPOINT = 500;

function keyOfDay(symbol: string, day: Day): Key {
  return { pk: symbol, sk: `compliance/${formatDay(day)}` };
}

async function loadTracker(
  services: Services,
  symbol: string,
): Promise<{ stored: Stored; tracker: ComplianceTracker }> {
  const stored = await readCheckpoint(services, COMPLIANCE, symbol);
  if (stored.state.pieces === null) return { stored, tracker: new ComplianceTracker() };
  const values = await valuesOf(services, symbol, stored.state.pieces);
  return { stored, tracker: new ComplianceTracker(values[0] as ComplianceState, values.slice(1) as DisplayedPiece[]) };
}

/**
 * The ended days are written first, because the checkpoint does not hold them. Concurrent requests write the same
 * values.
 */
async function saveTracker(
  services: Services,
  symbol: string,
  before: Stored,
  cursor: Cursor,
  tracker: ComplianceTracker,
) {
  const days = Array.from(tracker.endedDays, ([day, all]) => packItem(keyOfDay(symbol, day), JSON.stringify(all)));
  await new Table<PackedItem>(services, "views").putAll(days);
  const { state, pieces } = tracker.save();
  const rows = [state, ...pieces].map((value, index): Row => [sortable(index), value]);
  const run = await writeRun(services, symbol, [rows]);
  const moved = await moveCheckpoint(services, COMPLIANCE, symbol, before.cursor, { cursor, state: { pieces: run } });
  const unused = moved ? before.state.pieces : run;
  if (unused !== null) await deleteRun(services, symbol, unused);
}

async function readStoredTotals(services: Services, symbol: string, day: Day): Promise<readonly ComplianceTotals[]> {
  const item = await new Table<PackedItem>(services, "views").get(keyOfDay(symbol, day));
  return item ? unpackItem(item) : [];
}

/**
 * A day's report, by MPID. Undefined if the deadline passes before the journal is read. The next call then continues
 * from where this one stopped.
 */
export async function readCompliance(
  services: Services,
  symbol: string,
  day: Day,
  now: Instant,
  deadlineEpochMillis: number,
): Promise<ComplianceView[] | undefined> {
  const { stored, tracker } = await retryIfRunGone(() => loadTracker(services, symbol));
  let { cursor } = stored;
  let isLate = false;
  for await (const { events, end } of batchesAfter(services, symbol, cursor, EVENTS_PER_BATCH)) {
    for (const event of events) tracker.apply(event);
    cursor = end;
    isLate = events.length === EVENTS_PER_BATCH && services.epochMillis() >= deadlineEpochMillis;
    if (isLate) break;
  }
  if (cursor.seq - stored.cursor.seq >= MIN_EVENTS_PER_CHECKPOINT)
    await saveTracker(services, symbol, stored, cursor, tracker);
  if (isLate) return undefined;
  // The obligation also runs after the symbol's last event. This last span is never stored.
  tracker.advanceTo(day < now.day ? { day: day + 1, nanos: 0 } : now);
  const dayTotals = tracker.totalsOn(day) ?? (await readStoredTotals(services, symbol, day));
  return dayTotals.map((totals) => complianceView(day, totals)).sort((a, b) => (a.mpid < b.mpid ? -1 : 1));
}
