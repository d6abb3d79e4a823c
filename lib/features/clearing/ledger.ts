import type { Call } from "../../core/http/route.ts";
import { readEntry } from "../../core/journal/entry.ts";
import { START } from "../../core/journal/layout.ts";
import { itemAfter } from "../../core/journal/read.ts";
import { readCheckpoint } from "../../core/projections/checkpoint.ts";
import { type Consumer, catchUp } from "../../core/projections/consumer.ts";
import { LruCache } from "../../core/projections/lru-cache.ts";
import { retryIfRunGone } from "../../core/projections/tree/run.ts";
import { deleteMergedRuns, EMPTY_TREE, Tree, type TreeState } from "../../core/projections/tree/tree.ts";
import type { Services } from "../../core/services.ts";
import { sortable } from "../../core/store/table.ts";
import type { Day } from "../../engine/time.ts";
import { Posting, type Standing } from "./posting.ts";
import { combineRows, type Filed, PREFIXES } from "./rows.ts";

interface LedgerState extends TreeState {
  readonly standing: Standing;
}

export interface Ledger extends Readonly<Standing> {
  readonly symbol: string;
  readonly tree: Tree;
}

/** Who reads, and the real time by which they need their answer. */
export type Reader = Pick<Call, "services" | "features" | "deadlineEpochMillis">;

/** The reader's time ran out. What was posted is stored, so the next attempt gets further. */
export class LedgerBehind extends Error {
  override readonly name = "LedgerBehind";
}

/** A symbol's contracts and their sums. It is posted when someone asks, so that it costs an order nothing. */
export const LEDGER: Consumer<LedgerState> = {
  name: "ledger",
  initial: { ...EMPTY_TREE, standing: { edition: "2020", tier: 2, closedDays: [], lastTradeId: 0, sinceTrade: 0 } },
  maxEvents: 50_000,

  async consume(services, symbol, state, { events }) {
    const tree = new Tree(services, symbol, state, combineRows);
    const posting = new Posting(tree, state.standing);
    if (events[0]?.seq === 1) posting.standing.closedDays = await closedWhenListed(services, symbol);
    await posting.post(events);
    return { ...(await tree.save()), standing: posting.standing };
  },

  cleanUp: deleteMergedRuns,
};

/** A new symbol is handed the closures that stand, and no event tells of them. */
async function closedWhenListed(services: Services, symbol: string): Promise<Day[]> {
  const { effect } = await readEntry(services, await itemAfter(services, symbol, START), "effect");
  const closures = effect.changes[0]?.market.closures ?? [];
  return closures.filter(({ marketClose }) => marketClose === undefined).map(({ date }) => date);
}

const postings = new LruCache<Promise<unknown>>(256);

/** Readers in one process take turns, so that the same events are not posted twice over. */
function postInTurn({ services, deadlineEpochMillis }: Reader, symbol: string): Promise<void> {
  const inTime: typeof LEDGER = {
    ...LEDGER,
    consume(...stretch) {
      if (services.epochMillis() > deadlineEpochMillis) throw new LedgerBehind(`${symbol} is still being posted`);
      return LEDGER.consume(...stretch);
    },
  };
  const post = () => catchUp(services, inTime, symbol);
  const turn = (postings.get(services, symbol) ?? Promise.resolve()).then(post, post);
  postings.set(services, symbol, turn);
  return turn;
}

/** `read` sees every acknowledged command. */
export function readLedger<Result>(
  reader: Reader,
  symbol: string,
  read: (ledger: Ledger) => Promise<Result>,
): Promise<Result> {
  return retryIfRunGone(async () => {
    await postInTurn(reader, symbol);
    const { state } = await readCheckpoint(reader.services, LEDGER, symbol);
    return read({ ...state.standing, symbol, tree: new Tree(reader.services, symbol, state, combineRows) });
  });
}

/** The rows under a prefix whose keys go on with a day from `first` to `last`. */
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

/** In the order of time, and past the place `after`. */
export async function* contractsOn({ tree }: Ledger, day: Day, after = ""): AsyncGenerator<Filed> {
  const start = await tree.get<string>(PREFIXES.dayStarts + sortable(day), () => false);
  if (start === undefined) return;
  for await (const contract of tree.scan<Filed>(PREFIXES.contracts, after > start ? after : start)) {
    if ((contract.isReversal ? contract.brokenOn : contract.at.day) !== day) return;
    yield contract;
  }
}
