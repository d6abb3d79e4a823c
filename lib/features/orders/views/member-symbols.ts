import { LruCache } from "../../../core/projections/lru-cache.ts";
import type { Services } from "../../../core/services.ts";
import { type Key, Table } from "../../../core/store/table.ts";
import { allListings } from "../../../core/venue/listings.ts";
import type { EngineEvent } from "../../../engine/events.ts";

interface MemberSymbolItem extends Key {
  readonly format: 1;
}

/** Up to so many listings are all looked at, which finds even an order that the projector has not seen. */
const FEW_LISTINGS = 32;

const noted = new LruCache<true>(50_000);

function partitionOf(mpid: string): string {
  return `member/${mpid}`;
}

/** Notes which members entered orders in the symbol. */
export async function recordMemberSymbols(
  services: Services,
  symbol: string,
  events: readonly EngineEvent[],
): Promise<void> {
  const mpids = new Set(events.filter((event) => event.type === "accepted").map(({ mpid }) => mpid));
  const fresh = [...mpids].filter((mpid) => !noted.get(services, `${mpid}/${symbol}`));
  const items = fresh.map((mpid): MemberSymbolItem => ({ pk: partitionOf(mpid), sk: symbol, format: 1 }));
  await new Table<MemberSymbolItem>(services, "views").putAll(items);
  for (const mpid of fresh) noted.set(services, `${mpid}/${symbol}`, true);
}

/** The symbols in which the member may have orders, sorted. */
export async function symbolsOf(services: Services, mpid: string): Promise<string[]> {
  const [items, listings] = await Promise.all([
    new Table<MemberSymbolItem>(services, "views").all({ pk: partitionOf(mpid) }),
    allListings(services),
  ]);
  const listed = listings.length <= FEW_LISTINGS ? listings.map(({ symbol }) => symbol) : [];
  return [...new Set([...items.map(({ sk }) => sk), ...listed])].sort();
}
