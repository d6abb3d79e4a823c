import { z } from "zod";
import { listingFields } from "./commands.ts";
import { symbolField } from "./fields.ts";

export const symbolListingSchema = z.strictObject({ symbol: symbolField, ...listingFields });
/** A symbol with the fields of a `list` command. */
export type SymbolListing = z.infer<typeof symbolListingSchema>;
