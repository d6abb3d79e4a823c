// What a member's complaint and the operator's motion both start from.

import type { Services } from "../../../core/services.ts";
import { toListing } from "../../../core/venue/listings.ts";
import type { Market } from "../../../engine/market.ts";
import { restore } from "../../../engine/state/restoring.ts";
import { type Instant, timeOfDay } from "../../../engine/time.ts";
import type { SymbolListing } from "../../../protocol/listing.ts";
import { readEngineState } from "../../market-data/queries/read-engine-state.ts";
import type { Complaint } from "../complaint.ts";
import { monthOf, readComplaintsOfMonth, readLeverage } from "../records.ts";

export interface FilingContext {
  readonly services: Services;
  readonly listing: SymbolListing;
  readonly now: Instant;
  readonly requestId?: string;
}

/** The start of market hours, `tradingDays` after the instant's day. */
export function openAfter({ calendar }: Market, { day }: Instant, tradingDays: number): Instant {
  let at: Instant = { day, nanos: timeOfDay(23) };
  for (let count = 0; count < tradingDays; count++) at = calendar.nextBoundary(at, ["open"]);
  return at;
}

async function readMarket({ services, listing, now }: FilingContext): Promise<Market> {
  return restore(await readEngineState(services, listing.symbol, toListing(listing), now));
}

/** The complaints of this month and, during its first week, of the month before. */
async function readRecentComplaints({ services, now }: FilingContext): Promise<Complaint[]> {
  const months = [...new Set([monthOf(now.day - 7), monthOf(now.day)])];
  return (await Promise.all(months.map((month) => readComplaintsOfMonth(services, month)))).flat();
}

/** `repeated` is the complaint that an earlier attempt of the same request created, if there is one. */
export async function readFilingInputs(context: FilingContext) {
  const { services, listing, requestId } = context;
  const [earlier, market, leverage] = await Promise.all([
    readRecentComplaints(context),
    readMarket(context),
    readLeverage(services, listing.symbol),
  ]);
  const repeated = earlier.find((other) => requestId !== undefined && other.requestId === requestId);
  return { earlier, market, leverage, repeated };
}

export function initialFields({ listing, now, requestId }: FilingContext, mpid: string | null, text: string) {
  const lists = { appeals: [], acceptances: [], withdrawals: [], statements: [{ mpid, at: now, text }] };
  return { ...lists, complaintId: "", symbol: listing.symbol, filedAt: now, status: "pending", requestId } as const;
}
