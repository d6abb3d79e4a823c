// Pages through a member's orders or executions, across symbols.

import { z } from "zod";
import { invalidCursor, type Paged } from "../../../core/http/paging.ts";
import { takeFirst } from "../../../core/projections/history.ts";
import type { Tree } from "../../../core/projections/tree/tree.ts";
import type { Services } from "../../../core/services.ts";
import { symbolField } from "../../../protocol/fields.ts";
import { readMemberSymbols } from "../views/member-symbols.ts";
import { ORDER_HISTORY } from "../views/rows.ts";

export interface MemberQuery {
  readonly mpid: string;
  /** Without it, all symbols, one after another. */
  readonly symbol?: string;
  /** The `next` of the page before. */
  readonly after?: string;
  readonly limit: number;
}

/**
 * One of a member's lists. A `Position` in it is sent to the member in `next`, so it must hold only what the member may
 * know.
 */
export interface MemberList<Stored, View, Position> {
  readonly positionSchema: z.ZodType<Position>;
  positionOf(stored: Stored): Position;
  scan(tree: Tree, after: Position | undefined): AsyncIterable<Stored>;
  view(symbol: string, stored: Stored): View;
}

export async function readMemberPage<Stored, View, Position>(
  services: Services,
  query: MemberQuery,
  list: MemberList<Stored, View, Position>,
): Promise<Paged<View>> {
  const [from, position] = query.after === undefined ? [""] : parseCursor(query.after, list.positionSchema);
  if (query.symbol !== undefined && from !== "" && from !== query.symbol) throw invalidCursor();
  const symbols = query.symbol === undefined ? await readMemberSymbols(services, query.mpid) : [query.symbol];
  const found: [string, Stored][] = [];
  for (const symbol of symbols.filter((symbol) => symbol >= from)) {
    const wanted = query.limit + 1 - found.length;
    if (wanted === 0) break;
    const after = symbol === from ? position : undefined;
    const records = await ORDER_HISTORY.read(services, symbol, (tree) => takeFirst(list.scan(tree, after), wanted));
    for (const stored of records) found.push([symbol, stored]);
  }
  const last = found.length > query.limit ? found[query.limit - 1] : undefined;
  return {
    items: found.slice(0, query.limit).map(([symbol, stored]) => list.view(symbol, stored)),
    next: last ? Buffer.from(JSON.stringify([last[0], list.positionOf(last[1])])).toString("base64url") : null,
  };
}

function parseCursor<Position>(after: string, positionSchema: z.ZodType<Position>): [string, Position] {
  try {
    return z.tuple([symbolField, positionSchema]).parse(JSON.parse(Buffer.from(after, "base64url").toString())) as [
      string,
      Position,
    ];
  } catch {
    throw invalidCursor();
  }
}
