import { isDeepStrictEqual } from "node:util";
import { SYMBOLS_AT_ONCE } from "../../core/http/dispatch.ts";
import { EVENTS_THAT_SURELY_FIT, eventTruncator } from "../../core/http/event-report.ts";
import { Problem } from "../../core/http/problem.ts";
import { eventsOfCommandAt } from "../../core/journal/command-events.ts";
import { mapConcurrently } from "../../core/platform/concurrency.ts";
import type { Services } from "../../core/services.ts";
import { isOwnedBy, type VisibleEvent, visibleEvents } from "../../core/streaming/audience.ts";
import type { EngineCommand, OrderCommand } from "../../engine/commands.ts";
import type { AcceptedEvent, EngineEvent, RejectedEvent } from "../../engine/events.ts";
import { ON_CROSS_TYPES } from "../../engine/orders/types/table.ts";
import type { OrderRequest } from "./member-commands.ts";
import { type OrderView, orderAfter } from "./views/order.ts";
import { readEnteredOrders } from "./views/read-orders.ts";

/** What came of one of a member's commands, where the rules did not refuse it. */
export interface CommandResult {
  readonly status: 200 | 201;
  readonly order: OrderView | undefined;
  readonly events: VisibleEvent[];
}

interface Ran extends OrderRequest {
  readonly events: EngineEvent[];
}

interface Known {
  readonly order: OrderView;
  readonly acceptedSeq: number;
}

const READS_AT_ONCE = 10;

/** The events of the member's own orders, as it may see them. */
export function ownEvents(mpid: string, events: readonly EngineEvent[]): VisibleEvent[] {
  const own = events.filter((event) => isOwnedBy(mpid, event));
  return visibleEvents({ kind: "member", mpid }, own);
}

export function noSuchOrder(symbol: string, clientOrderId: string): Problem {
  const message = `You have no order ${JSON.stringify(clientOrderId)} in ${symbol}`;
  return new Problem(404, "unknownOrder", message, { rule: null, message });
}

const STATUS_OF_REASON = new Map([
  ["duplicateOrderId", 409],
  ["roleNotAllowed", 403],
  ["engineError", 500],
]);

export function rejectionProblem({ reason, rule, message }: RejectedEvent, detail = message): Problem {
  return new Problem(STATUS_OF_REASON.get(reason) ?? 422, reason, detail, { rule, message });
}

export function rejectionOf(command: EngineCommand, events: readonly EngineEvent[]): RejectedEvent | undefined {
  const [first] = events;
  return first?.type === "rejected" && first.request === command.type ? first : undefined;
}

/** An order's terms with their defaults spelt out, so that two ways to write one order are equal. */
export function termsOf(order: OrderCommand | AcceptedEvent): unknown[] {
  const { side, quantity, price = null, orderType = "limit", timeInForce = "SDAY", attributes = {} } = order;
  const given = Object.entries(attributes).filter(([, value]) => value !== false);
  return [side, quantity, price, orderType, timeInForce, given.sort(([a], [b]) => (a < b ? -1 : 1))];
}

function entered(
  status: CommandResult["status"],
  { mpid, clientOrderId }: OrderCommand,
  events: EngineEvent[],
): CommandResult {
  return { status, order: orderAfter(events, mpid, clientOrderId), events: ownEvents(mpid, events) };
}

/** The orders that the system may give IOC, whatever they ask for. */
function mayBeMadeImmediate({ orderType, timeInForce, attributes }: OrderCommand): boolean {
  return (
    ON_CROSS_TYPES.some(({ name }) => name === orderType) ||
    attributes?.minQuantity !== undefined ||
    timeInForce === "GTMC"
  );
}

/** The events of the order that has this id, if this command only repeats it: in a batch, or on a later day. */
async function firstAnswer(services: Services, symbol: string, command: OrderCommand, acceptedSeq: number) {
  const events = await eventsOfCommandAt(services, symbol, acceptedSeq);
  const accepted = events.find((event) => event.type === "accepted");
  if (accepted === undefined) return undefined;
  const timeInForce =
    mayBeMadeImmediate(command) && accepted.timeInForce.endsWith("IOC") ? accepted.timeInForce : command.timeInForce;
  return isDeepStrictEqual(termsOf(accepted), termsOf({ ...command, timeInForce })) ? events : undefined;
}

function outcomeOfNewOrder(command: OrderCommand, events: EngineEvent[]): CommandResult | Problem {
  const rejection = rejectionOf(command, events);
  return rejection === undefined ? entered(201, command, events) : rejectionProblem(rejection);
}

/** Of an order that was refused as its id is taken. */
async function outcomeOfRepeat(
  services: Services,
  { symbol, events }: Ran,
  command: OrderCommand,
  known: Known | undefined,
): Promise<CommandResult | Problem> {
  const first = known && (await firstAnswer(services, symbol, command, known.acceptedSeq));
  if (first) return entered(200, command, first);
  return rejectionProblem(events[0] as RejectedEvent, "this clientOrderId is in use, with other terms");
}

function outcomeOfChange({ symbol, command, events }: Ran, order: OrderView | undefined): CommandResult | Problem {
  const rejection = rejectionOf(command, events);
  if (rejection === undefined) return { status: 200, order, events: ownEvents(command.mpid, events) };
  if (rejection.reason !== "unknownOrder") return rejectionProblem(rejection);
  if (order === undefined || order.openQuantity > 0) return noSuchOrder(symbol, command.clientOrderId);
  return rejectionProblem(rejection, `the order is already ${order.status}`);
}

/** A new order's own events tell all about it, so the common case reads no view. */
function needsView({ command, events }: Ran): boolean {
  return command.type !== "order" || rejectionOf(command, events)?.reason === "duplicateOrderId";
}

/** The outcomes of the commands that need a view. */
async function viewedOutcomes(services: Services, mpid: string, wanted: readonly Ran[]) {
  const known = new Map<string, ReadonlyMap<string, Known>>();
  await mapConcurrently([...new Set(wanted.map(({ symbol }) => symbol))], SYMBOLS_AT_ONCE, async (symbol) => {
    const ids = wanted.filter((ran) => ran.symbol === symbol).map(({ command }) => command.clientOrderId);
    known.set(symbol, await readEnteredOrders(services, symbol, mpid, ids));
  });
  const outcomes = new Map<Ran, CommandResult | Problem>();
  await mapConcurrently(wanted, READS_AT_ONCE, async (ran) => {
    const { symbol, command } = ran;
    const found = known.get(symbol)?.get(command.clientOrderId);
    const isOrder = command.type === "order";
    outcomes.set(
      ran,
      isOrder ? await outcomeOfRepeat(services, ran, command, found) : outcomeOfChange(ran, found?.order),
    );
  });
  return outcomes;
}

/** Judges each of a member's commands by its own events. A problem is returned, since in a batch it is one result. */
export async function commandResults(
  services: Services,
  mpid: string,
  commands: readonly OrderRequest[],
  results: readonly EngineEvent[][],
): Promise<(CommandResult | Problem)[]> {
  const all = commands.map(({ symbol, command }, place): Ran => ({ symbol, command, events: results[place] ?? [] }));
  const wanted = all.filter(needsView);
  const viewed = wanted.length > 0 ? await viewedOutcomes(services, mpid, wanted) : undefined;
  const outcomes = all.map((ran) => viewed?.get(ran) ?? outcomeOfNewOrder(ran.command as OrderCommand, ran.events));
  const eventCount = all.reduce((sum, { events }) => sum + events.length, 0);
  if (eventCount <= EVENTS_THAT_SURELY_FIT) return outcomes;
  const fit = eventTruncator();
  return outcomes.map((outcome) =>
    outcome instanceof Problem ? outcome : Object.assign(outcome, fit(outcome.events)),
  );
}
