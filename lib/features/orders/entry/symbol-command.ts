import { z } from "zod";
import { resultsOf } from "../../../core/http/dispatch.ts";
import { eventTruncator } from "../../../core/http/event-report.ts";
import { ok, type Reply } from "../../../core/http/route.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import { toListing } from "../../../core/venue/listings.ts";
import type { Command } from "../../../protocol/commands.ts";
import { toEngineCommand } from "../../../protocol/to-engine.ts";
import { ownEventsFields, QUEUED_RESPONSE } from "../schemas.ts";
import { checkOrThrow } from "./checks.ts";
import { ownEvents } from "./command-results.ts";
import { type MemberCall, queuedReply, sendCommands } from "./member-commands.ts";
import { rejectionOf, rejectionProblem } from "./rejections.ts";

export const OWN_EVENTS_RESPONSES = {
  200: ["The member's own events from it", z.object(ownEventsFields)],
  202: QUEUED_RESPONSE,
} as const;

/** Runs a member's command that is about a symbol, and not about one order. */
export async function runAsMember(call: MemberCall, given: Command & { readonly symbol: string }): Promise<Reply> {
  const { services, caller } = call;
  const { symbol } = given;
  const listing = toListing(await listingOrNotFound(services, symbol));
  const command = toEngineCommand(given, await venueNow(services));
  const answered = await sendCommands(call, [await checkOrThrow(call, { symbol, command, listing })]);
  if (answered === undefined) return queuedReply(call, `/v1/symbols/${encodeURIComponent(symbol)}/events`);
  const events = resultsOf(answered).flat();
  const rejection = rejectionOf(command, events);
  if (rejection !== undefined) throw rejectionProblem(rejection);
  return ok(eventTruncator()(ownEvents(caller.mpid, events)));
}
