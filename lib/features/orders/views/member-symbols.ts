// An index of the symbols in which each member has entered orders.

import { LruCache } from "../../../core/projections/lru-cache.ts";
import type { Services } from "../../../core/services.ts";
import { type Key, Table } from "../../../core/store/table.ts";
import { allListings } from "../../../core/venue/listings.ts";
import type { EngineEvent } from "../../../engine/events.ts";

/** The `pk` is `member/MPID`, and the `sk` is the symbol. */
interface MemberSymbolItem extends Key {
  readonly format: 1;
}

/**
 * A venue with at most this many listings searches them all, which also finds orders that the projector has not seen
 * yet.
 */
const MAX_LISTINGS_SEARCHED = 32;

const recorded = new LruCache<true>(50_000);

function partitionOf(mpid: string): string {
  return `member/${mpid}`;
}

/** Records which members entered orders in the symbol. */
export async function recordMemberSymbols(
  services: Services,
  symbol: string,
  events: readonly EngineEvent[],
): Promise<void> {
  const mpids = new Set(events.filter((event) => event.type === "accepted").map(({ mpid }) => mpid));
  const unrecorded = [...mpids].filter((mpid) => !recorded.get(services, `${mpid}/${symbol}`));
  const items = unrecorded.map((mpid): MemberSymbolItem => ({ pk: partitionOf(mpid), sk: symbol, format: 1 }));
  await new Table<MemberSymbolItem>(services, "views").putAll(items);
  for (const mpid of unrecorded) recorded.set(services, `${mpid}/${symbol}`, true);
}

/** The symbols in which the member may have orders, sorted. */
export async function readMemberSymbols(services: Services, mpid: string): Promise<string[]> {
  const [items, listings] = await Promise.all([
    new Table<MemberSymbolItem>(services, "views").all({ pk: partitionOf(mpid) }),
    allListings(services),
  ]);
  const listed = listings.length <= MAX_LISTINGS_SEARCHED ? listings.map(({ symbol }) => symbol) : [];
  return [...new Set([...items.map(({ sk }) => sk), ...listed])].sort();
}
