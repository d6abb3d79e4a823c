import type { VenueClient } from "../../client/index.ts";
import { symbolPath } from "../../client/market-data.ts";
import type { Day, Instant } from "../../engine/time.ts";
import type { DirectoryTerms } from "../../formats/itch/codes.ts";
import { toEngineEvent } from "../../formats/itch/engine-event.ts";
import { parseInstant } from "../../protocol/eastern.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import type { EventSource } from "./journal-reader.ts";

export const NEEDS_OPERATOR = "ITCH needs an operator's key: only it can read the book's events";

/** A stop does not wait for a venue that is slow to answer. */
function abortable<Result>(request: () => Promise<Result>, signal: AbortSignal): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const stop = () => reject(signal.reason);
    signal.addEventListener("abort", stop);
    request()
      .then(resolve, reject)
      .finally(() => signal.removeEventListener("abort", stop));
  });
}

export async function todayAt(client: VenueClient): Promise<Day> {
  if ((await client.me()).role !== "operator") throw new Error(NEEDS_OPERATOR);
  return (parseInstant((await client.clock()).now, 0) as Instant).day;
}

/** Throws if the venue's clock is before the log's day, as the log must then have come from another venue. */
export async function directoryOf(client: VenueClient, day: Day, signal: AbortSignal): Promise<DirectoryTerms[]> {
  if ((await abortable(() => todayAt(client), signal)) < day) {
    throw new Error("the log is of a later day than the venue's clock: give this venue a data folder of its own");
  }
  return abortable(() => client.symbols(), signal);
}

export function eventSourceOf(client: VenueClient, signal: AbortSignal): EventSource {
  type Page = { readonly events: MarketEvent[]; readonly next: number | null };
  return async (symbol, after, limit) => {
    const request = () => client.request<Page>("GET", symbolPath(symbol, "/events"), undefined, { after, limit });
    const { events, next } = await abortable(request, signal);
    return { events: events.map(toEngineEvent), hasMore: next !== null };
  };
}
