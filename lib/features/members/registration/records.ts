import type { Services } from "../../../core/services.ts";
import type { VenueChange } from "../../../core/venue/change-log.ts";
import { findListing, toListing } from "../../../core/venue/listings.ts";
import { readClosures } from "../../../core/venue/market-wide.ts";
import { allRecords, changeRecord, type RecordKind, readRecord } from "../../../core/venue/records.ts";
import { DEFAULT_LISTING } from "../../../engine/state/market-state.ts";
import type { Instant } from "../../../engine/time.ts";
import { MEMBER_CACHE_MILLIS } from "../members.ts";
import { type ActionResult, isRefusal, type RegistrationAction } from "./actions.ts";
import { calendarOf } from "./business-days.ts";
import { applyDeadlines, type Registration, type SymbolContext } from "./registration.ts";

/** A symbol's market makers share one record, so that two of them cannot both take its stabilizing bid. */
interface SymbolRegistrations {
  readonly symbol: string;
  readonly registrations: readonly (readonly [mpid: string, Registration])[];
}

export interface RegistrationEntry {
  readonly symbol: string;
  readonly mpid: string;
  readonly registration: Registration;
}

const REGISTRATIONS: RecordKind<SymbolRegistrations> = { name: "marketMakers", cacheMillis: () => MEMBER_CACHE_MILLIS };

export async function symbolContextOf(services: Services, symbol: string, now: Instant): Promise<SymbolContext> {
  const listing = toListing((await findListing(services, symbol)) ?? { symbol });
  const { listingMarket: here } = DEFAULT_LISTING;
  const calendar = calendarOf(listing, await readClosures(services));
  return { symbol, isListedHere: (listing.listingMarket ?? here) === here, calendar, now };
}

function byMpid(record: SymbolRegistrations | undefined, context: SymbolContext): Map<string, Registration> {
  return new Map(record?.registrations.map(([mpid, stored]) => [mpid, applyDeadlines(stored, context)]));
}

/** By MPID. */
export async function registrationsIn(services: Services, context: SymbolContext): Promise<Map<string, Registration>> {
  return byMpid(await readRecord(services, REGISTRATIONS, context.symbol), context);
}

/** The registrations of one firm, or of all firms, sorted by symbol and then by MPID. */
export async function allRegistrations(services: Services, now: Instant, firm?: string): Promise<RegistrationEntry[]> {
  const all: RegistrationEntry[] = [];
  for (const { symbol, registrations } of await allRecords(services, REGISTRATIONS)) {
    const wanted = registrations.filter(([mpid]) => firm === undefined || mpid === firm);
    if (wanted.length === 0) continue;
    const context = await symbolContextOf(services, symbol, now);
    for (const [mpid, stored] of wanted) all.push({ symbol, mpid, registration: applyDeadlines(stored, context) });
  }
  return all;
}

/** Returns the resulting registration, or the refusal. */
export async function changeRegistration(
  services: Services,
  mpid: string,
  context: SymbolContext,
  action: RegistrationAction,
  change: VenueChange | null,
): Promise<ActionResult> {
  const { symbol } = context;
  let result: ActionResult;
  await changeRecord(services, REGISTRATIONS, symbol, change, (record) => {
    const others = byMpid(record, context);
    const current = others.get(mpid);
    others.delete(mpid);
    result = action(current, context, others);
    if (result === undefined || isRefusal(result) || JSON.stringify(result) === JSON.stringify(current))
      return undefined;
    return { symbol, registrations: [...others.set(mpid, result)].sort(([a], [b]) => (a < b ? -1 : 1)) };
  });
  return result;
}
