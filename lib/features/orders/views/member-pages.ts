import { z } from "zod";
import { invalidCursor, type Paged } from "../../../core/http/paging.ts";
import { firstOf } from "../../../core/projections/history.ts";
import type { Tree } from "../../../core/projections/tree/tree.ts";
import type { Services } from "../../../core/services.ts";
import { symbolField } from "../../../protocol/fields.ts";
import { symbolsOf } from "./member-symbols.ts";
import { ORDER_HISTORY } from "./rows.ts";

export interface MemberQuery {
  readonly mpid: string;
  /** Without it, all symbols, one after another. */
  readonly symbol?: string;
  /** The `next` of the page before. */
  readonly after?: string;
  readonly limit: number;
}

/** One of a member's lists. A `Place` goes to the member in `next`, so it holds only what the member knows. */
export interface MemberList<Stored, View, Place> {
  readonly place: z.ZodType<Place>;
  placeOf(stored: Stored): Place;
  scan(tree: Tree, after: Place | undefined): AsyncIterable<Stored>;
  view(symbol: string, stored: Stored): View;
}

export async function pageOf<Stored, View, Place>(
  services: Services,
  query: MemberQuery,
  list: MemberList<Stored, View, Place>,
): Promise<Paged<View>> {
  const [from, place] = query.after === undefined ? [""] : parseAfter(query.after, list.place);
  if (query.symbol !== undefined && from !== "" && from !== query.symbol) throw invalidCursor();
  const symbols = query.symbol === undefined ? await symbolsOf(services, query.mpid) : [query.symbol];
  const found: [string, Stored][] = [];
  for (const symbol of symbols.filter((symbol) => symbol >= from)) {
    const wanted = query.limit + 1 - found.length;
    if (wanted === 0) break;
    const after = symbol === from ? place : undefined;
    const records = await ORDER_HISTORY.read(services, symbol, (tree) => firstOf(list.scan(tree, after), wanted));
    for (const stored of records) found.push([symbol, stored]);
  }
  const last = found.length > query.limit ? found[query.limit - 1] : undefined;
  return {
    items: found.slice(0, query.limit).map(([symbol, stored]) => list.view(symbol, stored)),
    next: last ? Buffer.from(JSON.stringify([last[0], list.placeOf(last[1])])).toString("base64url") : null,
  };
}

function parseAfter<Place>(after: string, place: z.ZodType<Place>): [string, Place] {
  try {
    return z.tuple([symbolField, place]).parse(JSON.parse(Buffer.from(after, "base64url").toString())) as [
      string,
      Place,
    ];
  } catch {
    throw invalidCursor();
  }
}
