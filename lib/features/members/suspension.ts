// Applies a firm's suspension, reinstatement or loss of clearing to the books.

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
import { runAndWait, standingCommands } from "./registration/announcements.ts";
import { allRegistrations, changeRegistration, symbolContextOf } from "./registration/records.ts";

/** An ECN also gets an empty quote. It withdraws a quote that waits to open at 9:25, which is not an order yet. */
async function cancelCommands(services: Services, firm: Firm): Promise<SymbolCommand[]> {
  const at = await venueNow(services);
  return (await listingsInUse(services)).flatMap((listing) =>
    firm.flatMap(({ mpid, role }): SymbolCommand[] => {
      const to = { symbol: listing.symbol, listing: toListing(listing) };
      const cancelAll: SymbolCommand = { ...to, command: { type: "cancelAll", at, mpid, reason: "suspended" } };
      return role === "ecn" ? [cancelAll, { ...to, command: { type: "quote", at, mpid, role } }] : [cancelAll];
    }),
  );
}

async function updateBooks(call: Call, firm: Firm): Promise<void> {
  const { services } = call;
  const now = await venueNow(services);
  const commands = tradingBlockOf(firm[0]) ? await cancelCommands(services, firm) : [];
  for (const entry of await allRegistrations(services, now, firm[0].mpid)) {
    commands.push(...(await standingCommands(services, firm, entry, now)));
  }
  await runAndWait(call, commands);
}

/** Updates the books after a firm has been blocked from trading, or allowed to trade again. */
export async function enforceStanding(call: Call, firm: Firm): Promise<void> {
  const { services } = call;
  const cacheExpiryEpochMillis = services.epochMillis() + MEMBER_CACHE_MILLIS;
  await updateBooks(call, firm);
  if (services.soleWriter !== undefined || !tradingBlockOf(firm[0])) return;
  // Another process may accept orders until its cached record expires, so wait for that and cancel again.
  await services.sleep(Math.max(0, cacheExpiryEpochMillis - services.epochMillis()));
  await updateBooks(call, await firmOrNotFound(services, firm[0].mpid));
}

/** Rule 4619(d): a firm that gives up its clearing voluntarily terminates every registration. */
export async function terminateEverywhere({ services, caller }: Call<Caller>, [{ mpid }]: Firm): Promise<void> {
  const now = await venueNow(services);
  for (const { symbol } of await allRegistrations(services, now, mpid)) {
    const change = { by: caller.keyId, action: "registrationChanged", detail: { mpid, symbol, action: "terminate" } };
    await changeRegistration(services, mpid, await symbolContextOf(services, symbol, now), terminate, change);
  }
}
