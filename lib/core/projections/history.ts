import type { EngineEvent } from "../../engine/events.ts";
import { strikeOut } from "../../features/market-data/broken-trades.ts";
import { combineRows, rowsOf } from "../../features/orders/views/rows.ts";
import type { Services } from "../services.ts";
import { type CheckpointKind, readCheckpoint } from "./checkpoint.ts";
import { type Cursor, stretchesAfter } from "./cursor.ts";
import { RecentlyUsed } from "./recently-used.ts";
import { rereadingIfGone } from "./tree/run.ts";
import { EMPTY_TREE, Tree, type TreeState } from "./tree/tree.ts";

/** A symbol's orders, executions, trades, bars, positions and auctions. A new number makes the projector start over. */
export const HISTORY: CheckpointKind<TreeState> = { name: "history#3", initial: EMPTY_TREE };

export function historyTree(services: Services, symbol: string, state: TreeState): Tree {
  return new Tree(services, symbol, state, combineRows);
}

export async function record(tree: Tree, events: readonly EngineEvent[]): Promise<void> {
  for (const event of events) tree.add(rowsOf(event));
  await strikeOut(
    tree,
    events.filter((event) => event.type === "tradeBroken"),
  );
}

/** Lays the journal's tail over what the projector has stored, so `read` sees every acknowledged command. */
export function readHistory<Result>(
  services: Services,
  symbol: string,
  read: (tree: Tree) => Promise<Result>,
): Promise<Result> {
  return rereadingIfGone(async () => {
    const { cursor, state } = await readCheckpoint(services, HISTORY, symbol);
    const tree = historyTree(services, symbol, state);
    for await (const { events } of stretchesAfter(services, symbol, cursor)) await record(tree, events);
    return read(tree);
  });
}

interface Followed {
  /** The checkpoint that `tree` was made from, and how far it has taken in the journal since. */
  kept?: { readonly seq: number; readonly tree: Tree; cursor: Cursor };
  lastRead: Promise<unknown>;
}

const followed = new RecentlyUsed<Followed>(64);

/**
 * As `readHistory`, for the look-ups that every cancel and replace makes: the tail is kept, and only its new events are
 * laid over it. A symbol's readers take turns, so `read` must be short and must not call this again.
 */
export function lookUpInHistory<Result>(
  services: Services,
  symbol: string,
  read: (tree: Tree) => Promise<Result>,
): Promise<Result> {
  const reading = followed.get(services, symbol) ?? followed.keep(services, symbol, { lastRead: Promise.resolve() });
  const attempt = async () => {
    const { cursor, state } = await readCheckpoint(services, HISTORY, symbol);
    const { seq } = cursor;
    const kept = reading.kept?.seq === seq ? reading.kept : { seq, tree: historyTree(services, symbol, state), cursor };
    // A tree that a failure leaves half changed is not kept.
    reading.kept = undefined;
    for await (const { events, end } of stretchesAfter(services, symbol, kept.cursor)) {
      await record(kept.tree, events);
      kept.cursor = end;
    }
    const result = await read(kept.tree);
    reading.kept = kept;
    return result;
  };
  const result = reading.lastRead.then(() => rereadingIfGone(attempt));
  reading.lastRead = result.catch(() => {});
  return result;
}

/** The `seq` up to which the projector has stored the symbol's views. */
export async function projectedSeq(services: Services, symbol: string): Promise<number> {
  return (await readCheckpoint(services, HISTORY, symbol)).cursor.seq;
}

export async function firstOf<Value>(values: AsyncIterable<Value>, count: number): Promise<Value[]> {
  const taken: Value[] = [];
  for await (const value of values) if (taken.push(value) >= count) break;
  return taken;
}
