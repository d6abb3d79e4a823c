// A log-structured merge tree of a symbol's rows. With one item for each order, each order would cost its own write. In
// this tree a single order usually costs only the checkpoint's put, and a batch becomes one sorted run.

import type { Services } from "../../services.ts";
import { type Block, type Row, valueIn } from "./block.ts";
import { blockAt, blocksFrom, deleteRun, FIRST_KEY, LAST_KEY, type Run, writeRun } from "./run.ts";

/** The tree as a checkpoint stores it. */
export interface TreeState {
  /** Oldest first. */
  readonly runs: readonly Run[];
  /** The newest rows, stored in the checkpoint itself until there are enough for a run. */
  readonly loose: readonly Row[];
}

export const EMPTY_TREE: TreeState = { runs: [], loose: [] };

/** Merges two values of one key, and must be associative. Undefined drops the row. */
export type Combine = (key: string, older: unknown, newer: unknown) => unknown;

const MAX_LOOSE_ROWS = 32;
/** A run is merged once newer rows outnumber its own by this ratio, so a row is rewritten O(log n) times. */
const MERGE_RATIO = 3;
/** Keeps the longest merge well within a Lambda function's timeout. */
const MAX_ROWS_PER_MERGE = 2_000_000;

/** One symbol's sorted rows. What is added stays in memory until `save`. */
export class Tree {
  private readonly services: Services;
  private readonly symbol: string;
  private readonly combine: Combine;
  private readonly runs: readonly Run[];
  private readonly loose: Map<string, unknown>;

  constructor(services: Services, symbol: string, state: TreeState, combine: Combine) {
    this.services = services;
    this.symbol = symbol;
    this.combine = combine;
    this.runs = state.runs;
    this.loose = new Map(state.loose);
  }

  add(rows: Iterable<Row>): void {
    for (const row of rows) this.upsert(this.loose, row);
  }

  /** Looks from the newest run to the oldest, and stops once the value `isWhole`. */
  async get<Value>(key: string, isWhole: (value: Value) => boolean): Promise<Value | undefined> {
    let value = this.loose.get(key);
    for (const run of [...this.runs].reverse()) {
      if (value !== undefined && isWhole(value as Value)) break;
      const { rows } = await blockAt(this.services, this.symbol, run, key);
      const older = rows[countThrough(rows, key) - 1];
      if (older?.[0] === key) value = value === undefined ? valueIn(older) : this.combine(key, valueIn(older), value);
    }
    return value as Value | undefined;
  }

  /** The values whose keys are `prefix` and then something above `after`, in the order of their keys. */
  async *scan<Value>(prefix: string, after = ""): AsyncGenerator<Value> {
    for await (const rows of this.mergeRange(this.runs, prefix + after, prefix + LAST_KEY)) {
      for (const row of rows) yield valueIn(row) as Value;
    }
  }

  /** Writes at most one run. The runs that it replaces stay, for the caller to delete after its checkpoint. */
  async save(): Promise<TreeState> {
    if (this.loose.size <= MAX_LOOSE_ROWS) return { runs: this.runs, loose: [...this.loose] };
    const first = firstToMerge(this.runs, this.loose.size);
    const run = await writeRun(
      this.services,
      this.symbol,
      this.mergeRange(this.runs.slice(first), FIRST_KEY, LAST_KEY),
    );
    return { runs: [...this.runs.slice(0, first), run], loose: [] };
  }

  /** Merges `runs` and the loose rows, for keys above `after` and up to `through`. It yields at each block's end. */
  private async *mergeRange(runs: readonly Run[], after: string, through: string): AsyncGenerator<Row[]> {
    const readers = runs.map((run) => blocksFrom(this.services, this.symbol, run, after));
    const blocks: Block[] = await Promise.all(readers.map(async (reader) => (await reader.next()).value));
    const loose = [...this.loose].filter(([key]) => after < key && key <= through).sort(byKey);
    for (let low = after; ; ) {
      const [high = through] = [through, ...blocks.map((block) => block.through)].sort();
      let merged: Row[] = [];
      for (const rows of [...blocks.map((block) => block.rows), loose]) {
        merged = this.mergeSorted(merged, rows.slice(countThrough(rows, low), countThrough(rows, high)));
      }
      yield merged;
      if (high === through) return;
      for (const [index, reader] of readers.entries()) {
        if (blocks[index]?.through === high) blocks[index] = (await reader.next()).value;
      }
      low = high;
    }
  }

  /** Merges two sorted lists into one. */
  private mergeSorted(older: Row[], newer: Row[]): Row[] {
    if (older.length === 0) return newer;
    const rows: Row[] = [];
    let next = 0;
    for (const row of newer) {
      const key = row[0];
      let olderRow = older[next];
      for (; olderRow !== undefined && olderRow[0] < key; olderRow = older[++next]) rows.push(olderRow);
      if (olderRow?.[0] !== key) rows.push(row);
      else {
        const value = this.combine(key, valueIn(olderRow), valueIn(row));
        if (value !== undefined) rows.push([key, value]);
        next++;
      }
    }
    return rows.concat(older.slice(next));
  }

  private upsert(rows: Map<string, unknown>, [key, newer]: Row): void {
    const older = rows.get(key);
    const value = older === undefined ? newer : this.combine(key, older, newer);
    if (value === undefined) rows.delete(key);
    else rows.set(key, value);
  }
}

function firstToMerge(runs: readonly Run[], newRows: number): number {
  let first = runs.length;
  let newerRows = newRows;
  for (const [index, { rows }] of [...runs.entries()].reverse()) {
    if (newerRows + rows > MAX_ROWS_PER_MERGE) break;
    if (newerRows >= rows * MERGE_RATIO) first = index;
    newerRows += rows;
  }
  return first;
}

function byKey(a: Row, b: Row): number {
  return a[0] < b[0] ? -1 : 1;
}

/** How many of the sorted rows have a key up to `key`. */
function countThrough(rows: readonly Row[], key: string): number {
  let low = 0;
  for (let high = rows.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((rows[middle] as Row)[0] <= key) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Deletes the runs that a save has merged into another. Call it once the checkpoint holds `state`. */
export async function deleteMergedRuns(
  services: Services,
  symbol: string,
  state: TreeState,
  before: TreeState,
): Promise<void> {
  const liveIds = new Set(state.runs.map(({ id }) => id));
  await Promise.all(before.runs.filter(({ id }) => !liveIds.has(id)).map((run) => deleteRun(services, symbol, run)));
}
