import type { Shares } from "../../../engine/units.ts";
import { parsePrice } from "../../../protocol/fields.ts";
import { type AwayOrder, filledShares, fillsAfter, type MarketFill } from "./other-market.ts";
import type { VenueApi } from "./venue-api.ts";

const PAGE_SIZE = 500;
const MAX_NEW_PAGES = 10;

/** The cursor of each page of a member's executions in one symbol, as far as this process has read. */
export type PageCursors = (string | undefined)[];

/**
 * The fills of an order's last `shares` at their own prices, which the order's rounded average does not give. A venue
 * lists executions oldest first, so this pages to the end and reads backwards. Undefined if it has not found them yet.
 */
export async function latestFills(
  client: VenueApi,
  cursors: PageCursors,
  { symbol, clientOrderId }: AwayOrder,
  shares: Shares,
): Promise<MarketFill[] | undefined> {
  const read = (page: number) => client.executions({ symbol, after: cursors[page], limit: PAGE_SIZE });
  let page = cursors.length - 1;
  let answer = await read(page);
  for (let added = 0; answer.next !== null; added++) {
    if (added === MAX_NEW_PAGES) return undefined;
    cursors[++page] = answer.next;
    answer = await read(page);
  }
  const fills: MarketFill[] = [];
  for (; ; answer = await read(--page)) {
    const own = answer.executions.filter((each) => each.clientOrderId === clientOrderId);
    fills.unshift(...own.map(({ price, quantity }) => ({ price: parsePrice(price), quantity })));
    if (filledShares(fills) >= shares) return fillsAfter(fills, filledShares(fills) - shares);
    if (page === 0) return undefined;
  }
}
