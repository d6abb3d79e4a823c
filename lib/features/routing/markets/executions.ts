import type { Shares } from "../../../engine/units.ts";
import { parsePrice } from "../../../protocol/fields.ts";
import { type AwayOrder, type Fill, fillsAfter, sharesOf } from "./other-market.ts";
import type { VenueApi } from "./venue-api.ts";

const PAGE = 500;
const MAX_NEW_PAGES = 10;

/** Where each page of a member's executions in one symbol starts, as far as this process has read. */
export type Bookmarks = (string | undefined)[];

/**
 * The fills of an order's last `shares`, at their own prices, where the order itself gives only a rounded average. A venue
 * lists executions oldest first, so this finds the list's end and reads back. Undefined if it has not got there yet.
 */
export async function latestFills(
  client: VenueApi,
  bookmarks: Bookmarks,
  { symbol, clientOrderId }: AwayOrder,
  shares: Shares,
): Promise<Fill[] | undefined> {
  const read = (page: number) => client.executions({ symbol, after: bookmarks[page], limit: PAGE });
  let page = bookmarks.length - 1;
  let answer = await read(page);
  for (let added = 0; answer.next !== null; added++) {
    if (added === MAX_NEW_PAGES) return undefined;
    bookmarks[++page] = answer.next;
    answer = await read(page);
  }
  const fills: Fill[] = [];
  for (; ; answer = await read(--page)) {
    const own = answer.executions.filter((each) => each.clientOrderId === clientOrderId);
    fills.unshift(...own.map(({ price, quantity }) => ({ price: parsePrice(price), quantity })));
    if (sharesOf(fills) >= shares) return fillsAfter(fills, sharesOf(fills) - shares);
    if (page === 0) return undefined;
  }
}
