import { dispatch, SYMBOLS_AT_ONCE, type SymbolCommand } from "../../core/http/dispatch.ts";
import { type Problem, ruleProblem } from "../../core/http/problem.ts";
import type { Call, MemberCaller } from "../../core/http/route.ts";
import { mapConcurrently } from "../../core/platform/concurrency.ts";
import type { Services } from "../../core/services.ts";
import { because } from "../../engine/cause.ts";
import type { EngineCommand, Role } from "../../engine/commands.ts";
import { typeNameOf } from "../../engine/orders/types/table.ts";
import { RULEBOOKS } from "../../engine/rulebooks/editions.ts";
import { DEFAULT_LISTING } from "../../engine/state/market-state.ts";
import type { Instant } from "../../engine/time.ts";
import { holdsItsId } from "../orders/views/order.ts";
import { readEnteredOrders } from "../orders/views/read-orders.ts";
import { tradingBlockOf } from "./firm.ts";
import { findMember, firmOf, type Member } from "./members.ts";
import { isRefusal, noteFirstQuote, register } from "./registration/actions.ts";
import { announcements } from "./registration/announcements.ts";
import { changeRegistration, registrationsIn, symbolContextOf } from "./registration/records.ts";
import { quotingBlockOf, type SymbolContext } from "./registration/registration.ts";

const ONE_SIDED = because("stabilizingBidOnly", "4614(a)", "a stabilizing quote has a bid and no offer");

function hasSide(command: EngineCommand): boolean {
  return command.type === "quote" && (command.bid !== undefined || command.ask !== undefined);
}

function offers(command: EngineCommand): boolean {
  return command.type === "quote" ? command.ask !== undefined : command.type === "order" && command.side !== "buy";
}

/** A barred member can still take its orders and its quote down. */
function addsInterest(command: EngineCommand): boolean {
  if (command.type === "deliveryAnswer") return command.quantity > 0;
  return command.type === "quote" ? hasSide(command) : ["order", "replace", "tradeNow"].includes(command.type);
}

function makesMarket({ command, listing }: SymbolCommand): boolean {
  if (command.type !== "order") return hasSide(command);
  const { orderTypes, pegs } = RULEBOOKS[listing?.rulebook ?? DEFAULT_LISTING.rulebook];
  return orderTypes[typeNameOf(command, pegs.hidesOffsets)]?.forMarketMakers ?? false;
}

/** Rule 4612(b): a first quote is the request to register. It counts as quoted only once its standing is queued. */
async function registerByQuoting(services: Services, member: Member, setting: SymbolContext, by: string) {
  const { mpid } = member;
  const { symbol, now } = setting;
  const change = { by, action: "registrationChanged", detail: { mpid, symbol, action: "register" } };
  const registration = await changeRegistration(services, mpid, setting, register, change);
  if (registration === undefined || isRefusal(registration)) return registration;
  await dispatch(services, await announcements(services, [member], { symbol, registration }, now));
  await changeRegistration(services, mpid, setting, noteFirstQuote, null);
  return undefined;
}

async function marketMakingRefusal(services: Services, member: Member, { symbol, command }: SymbolCommand, by: string) {
  const setting = await symbolContextOf(services, symbol, command.at);
  const registration = (await registrationsIn(services, setting)).get(firmOf(member));
  const isActive = registration?.standing === "active";
  if (member.firm !== undefined) {
    const sentence = `${member.mpid} can make a market in ${symbol} only while ${member.firm} does`;
    return isActive ? undefined : because("primaryNotActive", "4613(a)(2)(J)", sentence);
  }
  if (registration?.mode === "stabilizing" && offers(command)) return ONE_SIDED;
  if (isActive && registration.quoteBy === undefined) return undefined;
  return quotingBlockOf(registration, setting) ?? registerByQuoting(services, member, setting, by);
}

/** Whether the order's id is taken. The matcher then enters nothing, and gives a retry its first answer. */
async function isRepeat(services: Services, { symbol, command }: SymbolCommand): Promise<boolean> {
  if (command.type !== "order") return false;
  const { mpid, clientOrderId, at } = command;
  const order = (await readEnteredOrders(services, symbol, mpid, [clientOrderId])).get(clientOrderId)?.order;
  return holdsItsId(order, at.day);
}

/** For each of a member's commands, the command itself, or the refusal if the member's standing forbids it. */
export async function checkStanding<Command extends SymbolCommand>(
  { services, caller: { mpid, keyId } }: Call<MemberCaller>,
  commands: readonly Command[],
): Promise<(Command | Problem)[]> {
  const member = await findMember(services, mpid);
  if (member === undefined) return [...commands];
  const bar = tradingBlockOf(member);
  const verdicts: (Command | Problem)[] = [];
  for (const one of commands) {
    let cause = bar && addsInterest(one.command) ? bar : undefined;
    if (!bar && member.role === "marketMaker" && makesMarket(one)) {
      cause = await marketMakingRefusal(services, member, one, keyId);
    }
    verdicts.push(cause === undefined || (await isRepeat(services, one)) ? one : ruleProblem(cause));
  }
  return verdicts;
}

/** Where a market maker is barred from quoting, it is an order entry firm. */
async function roleIn(services: Services, member: Member, symbol: string, now: Instant): Promise<Role> {
  if (member.role !== "marketMaker") return member.role;
  const setting = await symbolContextOf(services, symbol, now);
  const registration = (await registrationsIn(services, setting)).get(firmOf(member));
  return tradingBlockOf(member) || quotingBlockOf(registration, setting) ? "orderEntry" : "marketMaker";
}

/** What each sender is, by MPID and then by symbol. An MPID that is no member is left out. */
export async function rolesOf(
  services: Services,
  commands: readonly { readonly mpid: string; readonly symbol: string }[],
  now: Instant,
): Promise<Map<string, Map<string, Role>>> {
  const symbolsOf = new Map<string, Set<string>>();
  for (const { mpid, symbol } of commands) symbolsOf.set(mpid, (symbolsOf.get(mpid) ?? new Set<string>()).add(symbol));
  const roles = new Map<string, Map<string, Role>>();
  await mapConcurrently([...symbolsOf], SYMBOLS_AT_ONCE, async ([mpid, symbols]) => {
    const member = await findMember(services, mpid);
    if (member === undefined) return;
    const roleOf = async (symbol: string) => [symbol, await roleIn(services, member, symbol, now)] as const;
    roles.set(mpid, new Map(await mapConcurrently([...symbols], SYMBOLS_AT_ONCE, roleOf)));
  });
  return roles;
}
