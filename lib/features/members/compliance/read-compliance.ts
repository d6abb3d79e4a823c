import {
  type Checkpoint,
  type CheckpointKind,
  contentOf,
  moveCheckpoint,
  type PackedItem,
  packedItem,
  readCheckpoint,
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
import { Compliance, type ComplianceState } from "./compliance.ts";
import { type ComplianceView, complianceView, type Tally } from "./tally.ts";

/** The run holds the fold's facts, and then the displayed pieces. */
interface Snapshot {
  readonly pieces: Run | null;
}

type Stored = Checkpoint<Snapshot>;

const COMPLIANCE: CheckpointKind<Snapshot> = { name: "compliance", initial: { pieces: null } };
const EVENTS_A_STRETCH = 10_000;
/** Fewer events than this are folded again sooner than stored. */
const MIN_WORTH_STORING = 500;

function keyOfDay(symbol: string, day: Day): Key {
  return { pk: symbol, sk: `compliance/${formatDay(day)}` };
}

async function restore(services: Services, symbol: string): Promise<{ stored: Stored; fold: Compliance }> {
  const stored = await readCheckpoint(services, COMPLIANCE, symbol);
  if (stored.state.pieces === null) return { stored, fold: new Compliance() };
  const values = await valuesOf(services, symbol, stored.state.pieces);
  return { stored, fold: new Compliance(values[0] as ComplianceState, values.slice(1) as DisplayedPiece[]) };
}

/** The ended days go first, as the checkpoint forgets them. Any reader would write the same ones. */
async function store(services: Services, symbol: string, before: Stored, cursor: Cursor, fold: Compliance) {
  const days = Array.from(fold.endedDays, ([day, all]) => packedItem(keyOfDay(symbol, day), JSON.stringify(all)));
  await new Table<PackedItem>(services, "views").putAll(days);
  const { facts, pieces } = fold.save();
  const rows = [facts, ...pieces].map((value, index): Row => [sortable(index), value]);
  const run = await writeRun(services, symbol, [rows]);
  const moved = await moveCheckpoint(services, COMPLIANCE, symbol, before.cursor, { cursor, state: { pieces: run } });
  const unused = moved ? before.state.pieces : run;
  if (unused !== null) await deleteRun(services, symbol, unused);
}

async function storedTallies(services: Services, symbol: string, day: Day): Promise<readonly Tally[]> {
  const item = await new Table<PackedItem>(services, "views").get(keyOfDay(symbol, day));
  return item ? contentOf(item) : [];
}

/** A day's report, by MPID. Undefined if the journal is not read by the deadline: the next call goes on from there. */
export async function readCompliance(
  services: Services,
  symbol: string,
  day: Day,
  now: Instant,
  deadlineEpochMillis: number,
): Promise<ComplianceView[] | undefined> {
  const { stored, fold } = await retryIfRunGone(() => restore(services, symbol));
  let { cursor } = stored;
  let isLate = false;
  for await (const { events, end } of batchesAfter(services, symbol, cursor, EVENTS_A_STRETCH)) {
    for (const event of events) fold.take(event);
    cursor = end;
    isLate = events.length === EVENTS_A_STRETCH && services.epochMillis() >= deadlineEpochMillis;
    if (isLate) break;
  }
  if (cursor.seq - stored.cursor.seq >= MIN_WORTH_STORING) await store(services, symbol, stored, cursor, fold);
  if (isLate) return undefined;
  // An idle symbol has no events, and its market makers are obliged all the same. This part is never stored.
  fold.passTo(day < now.day ? { day: day + 1, nanos: 0 } : now);
  const tallies = fold.talliesOf(day) ?? (await storedTallies(services, symbol, day));
  return tallies.map((tally) => complianceView(day, tally)).sort((a, b) => (a.mpid < b.mpid ? -1 : 1));
}
