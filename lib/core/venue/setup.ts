import { parseInstant } from "../../protocol/eastern.ts";
import type { Services } from "../services.ts";
import { newClock, startClock } from "./clock.ts";
import type { VenueConfig } from "./config.ts";
import { addKey, OPERATOR } from "./keys.ts";
import { addListings, setDefaultEdition } from "./listings.ts";
import { startClosures } from "./market-wide.ts";

const BY = "setup";

/**
 * Writes the venue file into the venue's table. Run again, it keeps the clock, revives no revoked key, and leaves a
 * registered symbol's terms alone: its engine holds them too, so only a `list` command can change them.
 */
export async function setUpVenue(services: Services, config: VenueConfig, operatorKey: string): Promise<void> {
  const start = config.start === undefined ? undefined : parseInstant(config.start, 0);
  await startClock(services, newClock(config.clock, start, services.epochMillis()), BY);
  await addKey(services, OPERATOR, operatorKey, BY);
  await setDefaultEdition(services, config.edition, BY);
  await startClosures(services, BY);
  const listings = config.symbols.map((listing) => ({
    ...(config.calendar && { calendar: config.calendar }),
    ...listing,
    rulebook: listing.rulebook ?? config.edition,
  }));
  await addListings(services, listings, BY);
}
