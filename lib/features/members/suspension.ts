import type { SymbolCommand } from "../../core/http/dispatch.ts";
import { listingsInUse } from "../../core/http/listings-in-use.ts";
import type { Call } from "../../core/http/route.ts";
import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { Caller } from "../../core/venue/keys.ts";
import { toListing } from "../../core/venue/listings.ts";
import { firmOrNotFound } from "./admission.ts";
import { type Firm, tradingBlockOf } from "./firm.ts";
import { MEMBER_CACHE_MILLIS } from "./members.ts";
import { terminate } from "./registration/actions.ts";
import { announcements, runAndWait } from "./registration/announcements.ts";
import { allRegistrations, changeRegistration, symbolContextOf } from "./registration/records.ts";

/** The empty quote is for one that waits to open at 9:25, which is no order yet. */
async function cancellations(services: Services, firm: Firm): Promise<SymbolCommand[]> {
  const at = await venueNow(services);
  return (await listingsInUse(services)).flatMap((listing) =>
    firm.flatMap(({ mpid, role }): SymbolCommand[] => {
      const to = { symbol: listing.symbol, listing: toListing(listing) };
      const cancelAll: SymbolCommand = { ...to, command: { type: "cancelAll", at, mpid, reason: "suspended" } };
      return role === "ecn" ? [cancelAll, { ...to, command: { type: "quote", at, mpid, role } }] : [cancelAll];
    }),
  );
}

async function sweep(call: Call, firm: Firm): Promise<void> {
  const { services } = call;
  const now = await venueNow(services);
  const commands = tradingBlockOf(firm[0]) ? await cancellations(services, firm) : [];
  for (const registered of await allRegistrations(services, now, firm[0].mpid)) {
    commands.push(...(await announcements(services, firm, registered, now)));
  }
  await runAndWait(call, commands);
}

/** Brings the books into line with a firm that has been barred, or let in again. */
export async function enforceStanding(call: Call, firm: Firm): Promise<void> {
  const { services } = call;
  const cachesEndEpochMillis = services.epochMillis() + MEMBER_CACHE_MILLIS;
  await sweep(call, firm);
  if (services.soleWriter !== undefined || !tradingBlockOf(firm[0])) return;
  // Another process may have taken orders by the old record, for as long as it could keep that.
  await services.sleep(Math.max(0, cachesEndEpochMillis - services.epochMillis()));
  await sweep(call, await firmOrNotFound(services, firm[0].mpid));
}

/** Rule 4619(d): to give up one's clearing by choice is to terminate every registration. */
export async function terminateEverywhere({ services, caller }: Call<Caller>, [{ mpid }]: Firm): Promise<void> {
  const now = await venueNow(services);
  for (const { symbol } of await allRegistrations(services, now, mpid)) {
    const change = { by: caller.keyId, action: "registrationChanged", detail: { mpid, symbol, action: "terminate" } };
    await changeRegistration(services, mpid, await symbolContextOf(services, symbol, now), terminate, change);
  }
}
