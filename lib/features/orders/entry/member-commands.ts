// Turns a member's order requests into engine commands, and queues them.

import { type AnsweredRequest, awaitAnswers, dispatch, type SymbolCommand } from "../../../core/http/dispatch.ts";
import { malformedField, unknownSymbol } from "../../../core/http/problem.ts";
import type { Call, MemberCaller, Reply } from "../../../core/http/route.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import { findListing, toListing } from "../../../core/venue/listings.ts";
import type { CancelCommand, OrderCommand, ReplaceCommand, TradeNowCommand } from "../../../engine/commands.ts";
import type { Command } from "../../../protocol/commands.ts";
import { toEngineCommand } from "../../../protocol/to-engine.ts";
import type { MemberCommand } from "../schemas.ts";

export type MemberCall = Call<MemberCaller>;

export interface OrderRequest extends SymbolCommand {
  readonly command: OrderCommand | CancelCommand | ReplaceCommand | TradeNowCommand;
}

/**
 * Adds the member's MPID and role, its limit on open orders, and the time. `fieldPrefix` gives a command's path in the
 * request body, for error messages.
 */
export async function toOrderRequests(
  { services, caller, rateLimiter }: MemberCall,
  commands: readonly MemberCommand[],
  fieldPrefix: (index: number) => string = () => "",
): Promise<OrderRequest[]> {
  const { mpid, role } = caller;
  const listings = new Map<string, SymbolCommand["listing"]>();
  for (const [index, { symbol, mpid: givenMpid = mpid }] of commands.entries()) {
    if (givenMpid !== mpid)
      throw malformedField(`${fieldPrefix(index)}mpid`, `must be ${mpid}, whose key this is, or be left out`);
    if (listings.has(symbol)) continue;
    const listing = await findListing(services, symbol);
    if (listing === undefined) throw unknownSymbol(422, `${fieldPrefix(index)}symbol`, symbol);
    listings.set(symbol, toListing(listing));
  }
  const now = await venueNow(services);
  const limit = { mostOpenOrders: rateLimiter.limits.openOrders };
  // A spread followed by new fields is many times slower than `Object.assign` on Node 20.
  return commands.map((given) => {
    const command: Command =
      given.type === "cancel" || given.type === "replace" || given.type === "tradeNow"
        ? Object.assign({}, given, { mpid })
        : Object.assign({}, given, { type: "order" as const, mpid, role });
    const stamped = toEngineCommand(command, now) as OrderRequest["command"];
    return {
      symbol: given.symbol,
      command: stamped.type === "order" ? Object.assign(stamped, limit) : stamped,
      listing: listings.get(given.symbol),
    };
  });
}

/**
 * Queues the commands and waits for their results. Returns undefined if the member asked not to wait, or the wait timed
 * out.
 */
export async function sendCommands(
  call: MemberCall,
  commands: readonly SymbolCommand[],
  requestId = call.attempt.requestId,
): Promise<AnsweredRequest[] | undefined> {
  const sent = await dispatch(call.services, commands, requestId);
  await commands[0]?.onQueued?.();
  if (!call.respondAsync) return awaitAnswers(call, sent);
  await call.rateLimiter.applyBackPressure(commands.length, () => awaitAnswers(call, sent));
  return undefined;
}

export function queuedReply({ respondAsync }: MemberCall, location: string): Reply {
  const headers: Record<string, string> = { location };
  if (respondAsync) headers["preference-applied"] = "respond-async";
  return { status: 202, body: { status: "queued" }, headers };
}
