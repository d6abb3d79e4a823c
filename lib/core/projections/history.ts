// A symbol's history: one sorted tree of rows, which the projector stores and to which features add their own.

import type { EngineEvent, TradeBrokenEvent } from "../../engine/events.ts";
import type { Services } from "../services.ts";
import { type CheckpointKind, readCheckpoint } from "./checkpoint.ts";
import { batchesAfter, type Cursor } from "./cursor.ts";
import { LruCache } from "./lru-cache.ts";
import type { Row } from "./tree/block.ts";
import { retryIfRunGone } from "./tree/run.ts";
import { type Combine, EMPTY_TREE, Tree, type TreeState } from "./tree/tree.ts";

/** Changing the number in the name makes the projector start over from the journal's beginning. */
export const HISTORY: CheckpointKind<TreeState> = { name: "history#3", initial: EMPTY_TREE };

/** One feature's rows. Their keys start with prefixes that no other feature uses. */
export interface HistoryView {
  rowsOf(event: EngineEvent): Row[];
  /**
   * For each key prefix, how to merge two values of one key. Undefined drops the row. Elsewhere the newer value wins.
   */
  readonly combiners: Readonly<Record<string, (older: never, newer: never) => unknown>>;
  /** Rule 11890(a)(1): marks the broken trades' rows, and takes them out of the sums. */
  breakTrades(tree: Tree, breaks: readonly TradeBrokenEvent[]): Promise<void>;
}

interface LookupState {
  /**
   * `seq` is that of the checkpoint that `tree` was built from, and `cursor` is how far it has read the journal since.
   */
  cached?: { readonly seq: number; readonly tree: Tree; cursor: Cursor };
  lastRead: Promise<unknown>;
}

/** Reads and writes the rows of some views. The projector uses all the views, and a reader only those that it needs. */
export class SymbolHistory {
  private readonly views: readonly HistoryView[];
  private readonly combine: Combine;
  private readonly lookups = new LruCache<LookupState>(64);

  constructor(views: readonly HistoryView[]) {
    const combiners = views.flatMap((view) => Object.entries(view.combiners));
    this.views = views;
    this.combine = (key, older, newer) => {
      for (const [prefix, combine] of combiners)
        if (key.startsWith(prefix)) return combine(older as never, newer as never);
      return newer;
    };
  }

  tree(services: Services, symbol: string, state: TreeState): Tree {
    return new Tree(services, symbol, state, this.combine);
  }

  async record(tree: Tree, events: readonly EngineEvent[]): Promise<void> {
    const breaks = events.filter((event) => event.type === "tradeBroken");
    for (const view of this.views) {
      for (const event of events) tree.add(view.rowsOf(event));
      if (breaks.length > 0) await view.breakTrades(tree, breaks);
    }
  }

  /** Applies the events that the projector has not stored yet, so that `read` sees every acknowledged command. */
  read<Result>(services: Services, symbol: string, read: (tree: Tree) => Promise<Result>): Promise<Result> {
    return retryIfRunGone(async () => {
      const { cursor, state } = await readCheckpoint(services, HISTORY, symbol);
      const tree = this.tree(services, symbol, state);
      for await (const { events } of batchesAfter(services, symbol, cursor)) await this.record(tree, events);
      return read(tree);
    });
  }

  /**
   * Like `read`, but caches the tree and applies only new events, for the lookup that every cancel and replace makes. A
   * symbol's lookups run one at a time, so `read` must be short and must not call this again.
   */
  lookUp<Result>(services: Services, symbol: string, read: (tree: Tree) => Promise<Result>): Promise<Result> {
    const { lookups } = this;
    const lookup = lookups.get(services, symbol) ?? lookups.set(services, symbol, { lastRead: Promise.resolve() });
    const attempt = async () => {
      const { cursor, state } = await readCheckpoint(services, HISTORY, symbol);
      const { seq } = cursor;
      const cached =
        lookup.cached?.seq === seq ? lookup.cached : { seq, tree: this.tree(services, symbol, state), cursor };
      // A failure could leave the tree half changed, so it is cached again only on success.
      lookup.cached = undefined;
      for await (const { events, end } of batchesAfter(services, symbol, cached.cursor)) {
        await this.record(cached.tree, events);
        cached.cursor = end;
      }
      const result = await read(cached.tree);
      lookup.cached = cached;
      return result;
    };
    const result = lookup.lastRead.then(() => retryIfRunGone(attempt));
    lookup.lastRead = result.catch(() => {});
    return result;
  }
}

/** The `seq` up to which the projector has stored the symbol's views. */
export async function projectedSeq(services: Services, symbol: string): Promise<number> {
  return (await readCheckpoint(services, HISTORY, symbol)).cursor.seq;
}

export async function takeFirst<Value>(values: AsyncIterable<Value>, count: number): Promise<Value[]> {
  const taken: Value[] = [];
  for await (const value of values) if (taken.push(value) >= count) break;
  return taken;
}
