// Turns the events of a member's order, cancel or replace into its HTTP result.

import { isDeepStrictEqual } from "node:util";
import { eventTruncator, MAX_UNMEASURED_EVENTS } from "../../../core/http/event-report.ts";
import { Problem } from "../../../core/http/problem.ts";
import { eventsOfCommandAt } from "../../../core/journal/command-events.ts";
import { mapConcurrently, SYMBOLS_AT_ONCE } from "../../../core/platform/concurrency.ts";
import type { Services } from "../../../core/services.ts";
import { isOwnedBy, type VisibleEvent, visibleEvents } from "../../../core/streaming/audience.ts";
import type { OrderCommand } from "../../../engine/commands.ts";
import type { EngineEvent, RejectedEvent } from "../../../engine/events.ts";
import { ON_CROSS_TYPES } from "../../../engine/orders/types/table.ts";
import { type EnteredOrder, readEnteredOrders } from "../queries/read-orders.ts";
import { comparableTerms, type OrderView, orderAfter } from "../views/order.ts";
import type { OrderRequest } from "./member-commands.ts";
import { noSuchOrder, rejectionOf, rejectionProblem } from "./rejections.ts";

/** The result of a member's command that was not rejected. */
export interface CommandResult {
  readonly status: 200 | 201;
  readonly order: OrderView | undefined;
  readonly events: VisibleEvent[];
}

interface ExecutedCommand extends OrderRequest {
  readonly events: EngineEvent[];
}

const READS_AT_ONCE = 10;

/** The events of the member's own orders, as it may see them. */
export function ownEvents(mpid: string, events: readonly EngineEvent[]): VisibleEvent[] {
  const own = events.filter((event) => isOwnedBy(mpid, event));
  return visibleEvents({ kind: "member", mpid }, own);
}

function newOrderResult(
  status: CommandResult["status"],
  { mpid, clientOrderId }: OrderCommand,
  events: EngineEvent[],
): CommandResult {
  return { status, order: orderAfter(events, mpid, clientOrderId), events: ownEvents(mpid, events) };
}

/** Whether the engine may change the order's time-in-force to IOC. */
function mayBeMadeImmediate({ orderType, timeInForce, attributes }: OrderCommand): boolean {
  return (
    ON_CROSS_TYPES.some(({ name }) => name === orderType) ||
    attributes?.minQuantity !== undefined ||
    timeInForce === "GTMC"
  );
}

/**
 * The events of the original order with this id, if the command repeats its terms. Such a repeat reaches the engine
 * when it comes in a batch or on a later day.
 */
async function readOriginalEvents(services: Services, symbol: string, command: OrderCommand, acceptedSeq: number) {
  const events = await eventsOfCommandAt(services, symbol, acceptedSeq);
  const accepted = events.find((event) => event.type === "accepted");
  if (accepted === undefined) return undefined;
  const timeInForce =
    mayBeMadeImmediate(command) && accepted.timeInForce.endsWith("IOC") ? accepted.timeInForce : command.timeInForce;
  return isDeepStrictEqual(comparableTerms(accepted), comparableTerms({ ...command, timeInForce }))
    ? events
    : undefined;
}

function resultOfNewOrder(command: OrderCommand, events: EngineEvent[]): CommandResult | Problem {
  const rejection = rejectionOf(command, events);
  return rejection === undefined ? newOrderResult(201, command, events) : rejectionProblem(rejection);
}

/** The result of an order that was rejected because its id is taken. */
async function resultOfRepeat(
  services: Services,
  { symbol, events }: ExecutedCommand,
  command: OrderCommand,
  stored: EnteredOrder | undefined,
): Promise<CommandResult | Problem> {
  const first = stored && (await readOriginalEvents(services, symbol, command, stored.acceptedSeq));
  if (first) return newOrderResult(200, command, first);
  return rejectionProblem(events[0] as RejectedEvent, "this clientOrderId is in use, with other terms");
}

function resultOfChange(
  { symbol, command, events }: ExecutedCommand,
  order: OrderView | undefined,
): CommandResult | Problem {
  const rejection = rejectionOf(command, events);
  if (rejection === undefined) return { status: 200, order, events: ownEvents(command.mpid, events) };
  if (rejection.reason !== "unknownOrder") return rejectionProblem(rejection);
  if (order === undefined || order.openQuantity > 0) return noSuchOrder(symbol, command.clientOrderId);
  return rejectionProblem(rejection, `the order is already ${order.status}`);
}

/** A new order's own events describe it fully, so the common case reads no view. */
function needsView({ command, events }: ExecutedCommand): boolean {
  return command.type !== "order" || rejectionOf(command, events)?.reason === "duplicateOrderId";
}

/** The results of the commands for which the stored order must be read. */
async function resultsFromViews(services: Services, mpid: string, commandsToRead: readonly ExecutedCommand[]) {
  const stored = new Map<string, ReadonlyMap<string, EnteredOrder>>();
  await mapConcurrently([...new Set(commandsToRead.map(({ symbol }) => symbol))], SYMBOLS_AT_ONCE, async (symbol) => {
    const ids = commandsToRead
      .filter((executed) => executed.symbol === symbol)
      .map(({ command }) => command.clientOrderId);
    stored.set(symbol, await readEnteredOrders(services, symbol, mpid, ids));
  });
  const results = new Map<ExecutedCommand, CommandResult | Problem>();
  await mapConcurrently(commandsToRead, READS_AT_ONCE, async (executed) => {
    const { symbol, command } = executed;
    const found = stored.get(symbol)?.get(command.clientOrderId);
    const isOrder = command.type === "order";
    results.set(
      executed,
      isOrder ? await resultOfRepeat(services, executed, command, found) : resultOfChange(executed, found?.order),
    );
  });
  return results;
}

/**
 * Builds each command's result from its own events. Problems are returned and not thrown, because in a batch each is
 * one of the results.
 */
export async function commandResults(
  services: Services,
  mpid: string,
  commands: readonly OrderRequest[],
  eventsByCommand: readonly EngineEvent[][],
): Promise<(CommandResult | Problem)[]> {
  const all = commands.map(
    ({ symbol, command }, index): ExecutedCommand => ({ symbol, command, events: eventsByCommand[index] ?? [] }),
  );
  const commandsToRead = all.filter(needsView);
  const fromViews = commandsToRead.length > 0 ? await resultsFromViews(services, mpid, commandsToRead) : undefined;
  const results = all.map(
    (executed) => fromViews?.get(executed) ?? resultOfNewOrder(executed.command as OrderCommand, executed.events),
  );
  const eventCount = all.reduce((sum, { events }) => sum + events.length, 0);
  if (eventCount <= MAX_UNMEASURED_EVENTS) return results;
  const truncate = eventTruncator();
  return results.map((result) => (result instanceof Problem ? result : Object.assign(result, truncate(result.events))));
}
