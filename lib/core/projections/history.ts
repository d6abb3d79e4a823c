// A symbol's history: one sorted tree of rows, which the projector stores and to which features add their own.

import type { EngineEvent, TradeBrokenEvent } from "../../engine/events.ts";
import type { Services } from "../services.ts";
import { type CheckpointKind, readCheckpoint } from "./checkpoint.ts";
import { batchesAfter, type Cursor } from "./cursor.ts";
import { LruCache } from "./lru-cache.ts";
import type { Row } from "./tree/block.ts";
import { retryIfRunGone } from "./tree/run.ts";
import { type Combine, EMPTY_TREE, Tree, type TreeState } from "./tree/tree.ts";

/** A new number makes the projector start over. */
export const HISTORY: CheckpointKind<TreeState> = { name: "history#3", initial: EMPTY_TREE };

/** One feature's rows. Their keys start with prefixes that no other feature uses. */
export interface HistoryView {
  rowsOf(event: EngineEvent): Row[];
  /** By a key's prefix, how two of its values are joined. Undefined drops the row. Under other keys the newer value holds. */
  readonly combiners: Readonly<Record<string, (older: never, newer: never) => unknown>>;
  /** Rule 11890(a)(1): marks the broken trades' rows, and takes them out of the sums. */
  breakTrades(tree: Tree, breaks: readonly TradeBrokenEvent[]): Promise<void>;
}

interface Followed {
  /** The checkpoint that `tree` was made from, and how far it has taken in the journal since. */
  kept?: { readonly seq: number; readonly tree: Tree; cursor: Cursor };
  lastRead: Promise<unknown>;
}

/** The history as far as some views make it up. The projector has them all, and a reader needs only its own. */
export class SymbolHistory {
  private readonly views: readonly HistoryView[];
  private readonly combine: Combine;
  private readonly followed = new LruCache<Followed>(64);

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

  /** Lays the journal's tail over what the projector has stored, so `read` sees every acknowledged command. */
  read<Result>(services: Services, symbol: string, read: (tree: Tree) => Promise<Result>): Promise<Result> {
    return retryIfRunGone(async () => {
      const { cursor, state } = await readCheckpoint(services, HISTORY, symbol);
      const tree = this.tree(services, symbol, state);
      for await (const { events } of batchesAfter(services, symbol, cursor)) await this.record(tree, events);
      return read(tree);
    });
  }

  /**
   * As `read`, for the look-ups that every cancel and replace makes: the tail is kept, and only its new events are laid
   * over it. A symbol's readers run one at a time, so `read` must be short and must not call this again.
   */
  lookUp<Result>(services: Services, symbol: string, read: (tree: Tree) => Promise<Result>): Promise<Result> {
    const { followed } = this;
    const reading = followed.get(services, symbol) ?? followed.set(services, symbol, { lastRead: Promise.resolve() });
    const attempt = async () => {
      const { cursor, state } = await readCheckpoint(services, HISTORY, symbol);
      const { seq } = cursor;
      const kept = reading.kept?.seq === seq ? reading.kept : { seq, tree: this.tree(services, symbol, state), cursor };
      // A tree that a failure leaves half changed is not kept.
      reading.kept = undefined;
      for await (const { events, end } of batchesAfter(services, symbol, kept.cursor)) {
        await this.record(kept.tree, events);
        kept.cursor = end;
      }
      const result = await read(kept.tree);
      reading.kept = kept;
      return result;
    };
    const result = reading.lastRead.then(() => retryIfRunGone(attempt));
    reading.lastRead = result.catch(() => {});
    return result;
  }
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
