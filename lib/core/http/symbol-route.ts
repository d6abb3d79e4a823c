import { z } from "zod";

import { symbolField } from "../../protocol/fields.ts";
import type { SymbolListing } from "../../protocol/listing.ts";
import type { Services } from "../services.ts";
import { findListing } from "../venue/listings.ts";
import { unknownSymbol } from "./problem.ts";
import { type Call, ok, type Route, route } from "./route.ts";

interface SymbolRoute<Query> extends Pick<Route, "name" | "summary" | "responses" | "problems"> {
  /** What follows the symbol in the path. */
  readonly subpath: string;
  readonly query?: z.ZodType<Query>;
  read(call: Call & { readonly query: Query }, listing: SymbolListing): Promise<object>;
}

/** The listing of a symbol that a path or a query names. Throws a 404 if it is not listed. */
export async function listingOrNotFound(services: Services, symbol: string): Promise<SymbolListing> {
  const listing = await findListing(services, symbol);
  if (listing === undefined) throw unknownSymbol(404, "symbol", symbol);
  return listing;
}

/** A public read of one listed symbol. */
export function symbolRoute<Query>({ subpath, read, problems, ...rest }: SymbolRoute<Query>): Route {
  return route({
    ...rest,
    method: "GET",
    path: `/v1/symbols/{symbol}${subpath}`,
    access: "anyone",
    params: z.strictObject({ symbol: symbolField }),
    problems: { 404: "The symbol is not listed", ...problems },
    handle: async (call) => ok(await read(call, await listingOrNotFound(call.services, call.params.symbol))),
  });
}
