import type { Call } from "../../../core/http/route.ts";
import { readEntry } from "../../../core/journal/entry.ts";
import { START } from "../../../core/journal/layout.ts";
import { itemAfter } from "../../../core/journal/read.ts";
import { readCheckpoint } from "../../../core/projections/checkpoint.ts";
import { type Consumer, catchUp } from "../../../core/projections/consumer.ts";
import { LruCache } from "../../../core/projections/lru-cache.ts";
import { retryIfRunGone } from "../../../core/projections/tree/run.ts";
import { deleteMergedRuns, EMPTY_TREE, Tree, type TreeState } from "../../../core/projections/tree/tree.ts";
import type { Services } from "../../../core/services.ts";
import { sortable } from "../../../core/store/table.ts";
import type { Day } from "../../../engine/time.ts";
import { Posting, type PostingState } from "./posting.ts";
import { combineRows, PREFIXES, type StoredContract } from "./rows.ts";

interface LedgerState extends TreeState {
  /** The posting state after the last posted event. */
  readonly standing: PostingState;
}

export interface Ledger extends Readonly<PostingState> {
  readonly symbol: string;
  readonly tree: Tree;
}

/** The call that reads the ledger, with the real time by which it needs its answer. */
export type LedgerReader = Pick<Call, "services" | "features" | "deadlineEpochMillis">;

/** The reader's time ran out. What was posted is stored, so the next attempt gets further. */
export class LedgerBehind extends Error {
  override readonly name = "LedgerBehind";
}

/** A symbol's contracts and their sums. Events are posted only when it is read, so it adds no cost to an order. */
export const LEDGER: Consumer<LedgerState> = {
  name: "ledger",
  initial: { ...EMPTY_TREE, standing: { edition: "2020", tier: 2, closedDays: [], lastTradeId: 0, sinceTrade: 0 } },
  maxEvents: 50_000,

  async consume(services, symbol, state, { events }) {
    const tree = new Tree(services, symbol, state, combineRows);
    const posting = new Posting(tree, state.standing);
    if (events[0]?.seq === 1) posting.state.closedDays = await readClosuresAtListing(services, symbol);
    await posting.post(events);
    return { ...(await tree.save()), standing: posting.state };
  },

  cleanUp: deleteMergedRuns,
};

/** A new symbol receives the existing closures in its first state, and no event reports them. */
async function readClosuresAtListing(services: Services, symbol: string): Promise<Day[]> {
  const { effect } = await readEntry(services, await itemAfter(services, symbol, START), "effect");
  const closures = effect.changes[0]?.market.closures ?? [];
  return closures.filter(({ marketClose }) => marketClose === undefined).map(({ date }) => date);
}

const pendingPosts = new LruCache<Promise<unknown>>(256);

/** Readers in one process post one after another, so that the same events are not posted twice. */
function postPendingEvents({ services, deadlineEpochMillis }: LedgerReader, symbol: string): Promise<void> {
  const withDeadline: typeof LEDGER = {
    ...LEDGER,
    consume(...args) {
      if (services.epochMillis() > deadlineEpochMillis) throw new LedgerBehind(`${symbol} is still being posted`);
      return LEDGER.consume(...args);
    },
  };
  const post = () => catchUp(services, withDeadline, symbol);
  const result = (pendingPosts.get(services, symbol) ?? Promise.resolve()).then(post, post);
  pendingPosts.set(services, symbol, result);
  return result;
}

/** `read` sees every acknowledged command. */
export function readLedger<Result>(
  reader: LedgerReader,
  symbol: string,
  read: (ledger: Ledger) => Promise<Result>,
): Promise<Result> {
  return retryIfRunGone(async () => {
    await postPendingEvents(reader, symbol);
    const { state } = await readCheckpoint(reader.services, LEDGER, symbol);
    return read({ ...state.standing, symbol, tree: new Tree(reader.services, symbol, state, combineRows) });
  });
}

/** The rows whose keys are the prefix followed by a day from `first` to `last`. */
export async function rowsOfDays<Value extends { readonly day: Day }>(
  { tree }: Ledger,
  prefix: string,
  first: Day,
  last: Day,
): Promise<Value[]> {
  const rows: Value[] = [];
  for await (const row of tree.scan<Value>(prefix, sortable(Math.max(0, first)))) {
    if (row.day > last) break;
    rows.push(row);
  }
  return rows;
}

/** The day's contracts in time order, starting after the sort key `after`. */
export async function* contractsOn({ tree }: Ledger, day: Day, after = ""): AsyncGenerator<StoredContract> {
  const start = await tree.get<string>(PREFIXES.dayStarts + sortable(day), () => false);
  if (start === undefined) return;
  for await (const contract of tree.scan<StoredContract>(PREFIXES.contracts, after > start ? after : start)) {
    if ((contract.isReversal ? contract.brokenOn : contract.at.day) !== day) return;
    yield contract;
  }
}
