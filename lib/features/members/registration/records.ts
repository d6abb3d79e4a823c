import type { Services } from "../../../core/services.ts";
import type { Change } from "../../../core/venue/change-log.ts";
import { findListing, toListing } from "../../../core/venue/listings.ts";
import { readClosures } from "../../../core/venue/market-wide.ts";
import { allRecords, changeRecord, type RecordKind, readRecord } from "../../../core/venue/records.ts";
import { DEFAULT_LISTING } from "../../../engine/state/market-state.ts";
import type { Instant } from "../../../engine/time.ts";
import { MEMBER_CACHE_MILLIS } from "../members.ts";
import { type Action, isRefusal, type Ruling } from "./actions.ts";
import { calendarOf } from "./business-days.ts";
import { asOfNow, type Registration, type SymbolContext } from "./registration.ts";

/** A symbol's market makers share one record, so that two of them cannot both take its stabilizing bid. */
interface Register {
  readonly symbol: string;
  readonly registrations: readonly (readonly [mpid: string, Registration])[];
}

export interface Registered {
  readonly symbol: string;
  readonly mpid: string;
  readonly registration: Registration;
}

const REGISTER: RecordKind<Register> = { name: "marketMakers", cacheMillis: () => MEMBER_CACHE_MILLIS };

export async function symbolContextOf(services: Services, symbol: string, now: Instant): Promise<SymbolContext> {
  const listing = toListing((await findListing(services, symbol)) ?? { symbol });
  const { listingMarket: here } = DEFAULT_LISTING;
  const calendar = calendarOf(listing, await readClosures(services));
  return { symbol, isListedHere: (listing.listingMarket ?? here) === here, calendar, now };
}

function byMpid(register: Register | undefined, setting: SymbolContext): Map<string, Registration> {
  return new Map(register?.registrations.map(([mpid, stored]) => [mpid, asOfNow(stored, setting)]));
}

/** By MPID. */
export async function registrationsIn(services: Services, setting: SymbolContext): Promise<Map<string, Registration>> {
  return byMpid(await readRecord(services, REGISTER, setting.symbol), setting);
}

/** Those of one firm, or of all: by symbol, and then by MPID. */
export async function allRegistrations(services: Services, now: Instant, firm?: string): Promise<Registered[]> {
  const all: Registered[] = [];
  for (const { symbol, registrations } of await allRecords(services, REGISTER)) {
    const wanted = registrations.filter(([mpid]) => firm === undefined || mpid === firm);
    if (wanted.length === 0) continue;
    const setting = await symbolContextOf(services, symbol, now);
    for (const [mpid, stored] of wanted) all.push({ symbol, mpid, registration: asOfNow(stored, setting) });
  }
  return all;
}

/** Gives the registration as it then stands, or the refusal. */
export async function changeRegistration(
  services: Services,
  mpid: string,
  setting: SymbolContext,
  action: Action,
  change: Change | null,
): Promise<Ruling> {
  const { symbol } = setting;
  let ruling: Ruling;
  await changeRecord(services, REGISTER, symbol, change, (register) => {
    const others = byMpid(register, setting);
    const current = others.get(mpid);
    others.delete(mpid);
    ruling = action(current, setting, others);
    if (ruling === undefined || isRefusal(ruling) || JSON.stringify(ruling) === JSON.stringify(current))
      return undefined;
    return { symbol, registrations: [...others.set(mpid, ruling)].sort(([a], [b]) => (a < b ? -1 : 1)) };
  });
  return ruling;
}
