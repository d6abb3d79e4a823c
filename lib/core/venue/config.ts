// The schema of the venue file.

import { z } from "zod";
import { EDITIONS } from "../../engine/commands.ts";
import { calendarField } from "../../protocol/commands.ts";
import { parseInstant } from "../../protocol/eastern.ts";
import { expected, oneOf } from "../../protocol/fields.ts";
import { type SymbolListing, symbolListingSchema } from "../../protocol/listing.ts";
import { validate } from "../../protocol/validation.ts";

const clock = expected('"real", "manual" or a speed such as "60x"');
export const clockField = z.string(clock).regex(/^(real|manual|(?!0*\.?0*x)\d{1,5}(\.\d{1,3})?x)$/, clock);

const start = expected("an Eastern date and time such as 2026-03-02 09:25");
export const startField = z.string(start).refine((text) => (parseInstant(text, -1)?.day ?? -1) >= 0, start);

const symbolsField = z
  .array(z.preprocess((entry) => (typeof entry === "string" ? { symbol: entry } : entry), symbolListingSchema))
  .superRefine((listings, context) => {
    const seen = new Set<string>();
    for (const [index, { symbol }] of listings.entries()) {
      if (seen.has(symbol)) context.addIssue({ code: "custom", path: [index, "symbol"], message: "must be unique" });
      seen.add(symbol);
    }
  });

const venueConfigSchema = z.strictObject({
  symbols: symbolsField,
  /** The rulebook of each symbol that names none. */
  edition: oneOf(EDITIONS).default("2020"),
  /** The calendar of each symbol in this file that has none of its own. */
  calendar: calendarField.optional(),
  clock: clockField.default("real"),
  /** The time at which a new venue's clock starts. The default is the real time. */
  start: startField.optional(),
});

/** The venue file as it is written: a symbol may be only its name, and all but `symbols` may be left out. */
export interface VenueFile extends Partial<Omit<VenueConfig, "symbols">> {
  readonly symbols: readonly (string | SymbolListing)[];
}

export type VenueConfig = z.output<typeof venueConfigSchema>;

/** Reads a venue file's JSON value, or throws `InvalidInput`. Its own result is a valid input. */
export function parseVenueConfig(input: unknown): VenueConfig {
  return validate(venueConfigSchema, input);
}
