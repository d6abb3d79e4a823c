// Checks each of a member's commands against its firm's suspension and its registration as a market maker.

import { dispatch, type SymbolCommand } from "../../core/http/dispatch.ts";
import { type Problem, ruleProblem } from "../../core/http/problem.ts";
import type { Call, MemberCaller } from "../../core/http/route.ts";
import { mapConcurrently, SYMBOLS_AT_ONCE } from "../../core/platform/concurrency.ts";
import type { Services } from "../../core/services.ts";
import { because } from "../../engine/cause.ts";
import type { EngineCommand, Role } from "../../engine/commands.ts";
import { typeNameOf } from "../../engine/orders/types/table.ts";
import { RULEBOOKS } from "../../engine/rulebooks/editions.ts";
import { DEFAULT_LISTING } from "../../engine/state/market-state.ts";
import type { Instant } from "../../engine/time.ts";
import { findRepeatedOrders } from "../orders/queries/repeated-orders.ts";
import { tradingBlockOf } from "./firm.ts";
import { findMember, firmOf, type Member } from "./members.ts";
import { isRefusal, recordFirstQuote, register } from "./registration/actions.ts";
import { standingCommands } from "./registration/announcements.ts";
import { changeRegistration, registrationsIn, symbolContextOf } from "./registration/records.ts";
import { quotingBlockOf, type SymbolContext } from "./registration/registration.ts";

const ONE_SIDED = because("stabilizingBidOnly", "4614(a)", "a stabilizing quote has a bid and no offer");

function hasSide(command: EngineCommand): boolean {
  return command.type === "quote" && (command.bid !== undefined || command.ask !== undefined);
}

function hasOffer(command: EngineCommand): boolean {
  return command.type === "quote" ? command.ask !== undefined : command.type === "order" && command.side !== "buy";
}

/** A blocked member may still cancel its orders and withdraw its quote, which add no interest. */
function addsInterest(command: EngineCommand): boolean {
  if (command.type === "deliveryAnswer") return command.quantity > 0;
  return command.type === "quote" ? hasSide(command) : ["order", "replace", "tradeNow"].includes(command.type);
}

function makesMarket({ command, listing }: SymbolCommand): boolean {
  if (command.type !== "order") return hasSide(command);
  const { orderTypes, pegs } = RULEBOOKS[listing?.rulebook ?? DEFAULT_LISTING.rulebook];
  return orderTypes[typeNameOf(command, pegs.hidesOffsets)]?.forMarketMakers ?? false;
}

/**
 * Rule 4612(b): a first quote is the request to register. The quote is recorded only after the announcement is queued,
 * so that a failure between the two is retried.
 */
async function registerByQuoting(services: Services, member: Member, context: SymbolContext, by: string) {
  const { mpid } = member;
  const { symbol, now } = context;
  const change = { by, action: "registrationChanged", detail: { mpid, symbol, action: "register" } };
  const registration = await changeRegistration(services, mpid, context, register, change);
  if (registration === undefined || isRefusal(registration)) return registration;
  await dispatch(services, await standingCommands(services, [member], { symbol, registration }, now));
  await changeRegistration(services, mpid, context, recordFirstQuote, null);
  return undefined;
}

async function marketMakingRefusal(services: Services, member: Member, { symbol, command }: SymbolCommand, by: string) {
  const context = await symbolContextOf(services, symbol, command.at);
  const registration = (await registrationsIn(services, context)).get(firmOf(member));
  const isActive = registration?.standing === "active";
  if (member.firm !== undefined) {
    const message = `${member.mpid} can make a market in ${symbol} only while ${member.firm} does`;
    return isActive ? undefined : because("primaryNotActive", "4613(a)(2)(J)", message);
  }
  if (registration?.mode === "stabilizing" && hasOffer(command)) return ONE_SIDED;
  if (isActive && registration.quoteBy === undefined) return undefined;
  return quotingBlockOf(registration, context) ?? registerByQuoting(services, member, context, by);
}

/** Returns, for each command, the command itself or the problem that forbids it. */
export async function checkStanding<Command extends SymbolCommand>(
  { services, caller: { mpid, keyId } }: Call<MemberCaller>,
  commands: readonly Command[],
): Promise<(Command | Problem)[]> {
  const member = await findMember(services, mpid);
  if (member === undefined) return [...commands];
  const block = tradingBlockOf(member);
  const results: (Command | Problem)[] = [];
  for (const request of commands) {
    let cause = block && addsInterest(request.command) ? block : undefined;
    if (!block && member.role === "marketMaker" && makesMarket(request)) {
      cause = await marketMakingRefusal(services, member, request, keyId);
    }
    const isRepeat = cause !== undefined && (await findRepeatedOrders(services, mpid, [request])).has(request);
    results.push(cause === undefined || isRepeat ? request : ruleProblem(cause));
  }
  return results;
}

/** In a symbol that it may not quote, a market maker counts as an order entry firm. */
async function roleIn(services: Services, member: Member, symbol: string, now: Instant): Promise<Role> {
  if (member.role !== "marketMaker") return member.role;
  const context = await symbolContextOf(services, symbol, now);
  const registration = (await registrationsIn(services, context)).get(firmOf(member));
  return tradingBlockOf(member) || quotingBlockOf(registration, context) ? "orderEntry" : "marketMaker";
}

/** Each sender's role, by MPID and then by symbol. An MPID that is not a member is left out. */
export async function rolesOf(
  services: Services,
  commands: readonly { readonly mpid: string; readonly symbol: string }[],
  now: Instant,
): Promise<Map<string, Map<string, Role>>> {
  const symbolsByMpid = new Map<string, Set<string>>();
  for (const { mpid, symbol } of commands)
    symbolsByMpid.set(mpid, (symbolsByMpid.get(mpid) ?? new Set<string>()).add(symbol));
  const roles = new Map<string, Map<string, Role>>();
  await mapConcurrently([...symbolsByMpid], SYMBOLS_AT_ONCE, async ([mpid, symbols]) => {
    const member = await findMember(services, mpid);
    if (member === undefined) return;
    const roleOf = async (symbol: string) => [symbol, await roleIn(services, member, symbol, now)] as const;
    roles.set(mpid, new Map(await mapConcurrently([...symbols], SYMBOLS_AT_ONCE, roleOf)));
  });
  return roles;
}
