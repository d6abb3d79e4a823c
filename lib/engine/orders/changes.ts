// The `cancel`, `cancelAll` and `replace` commands.

import { byTime } from "../book/book.ts";
import { withdraw } from "../book/posting.ts";
import { because } from "../cause.ts";
import type { CancelAllCommand, CancelCommand, ReplaceCommand, Side } from "../commands.ts";
import { changeCutOffRefusal } from "../crosses/cut-offs.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { shortSaleBid } from "../protections/permitted-prices.ts";
import { watchOrder } from "../repricing/references.ts";
import { countVolume, volumeRefusal } from "../routing/checks.ts";
import { recall } from "../routing/recall.ts";
import { updateRouteState } from "../routing/route-state.ts";
import { isLateForOpening } from "../schedule/hours.ts";
import { firstSystemResult } from "../systems/system.ts";
import type { Price, Shares } from "../units.ts";
import { onCrossTypeOf } from "./attributes/cross-flag.ts";
import { cancel, shrink } from "./cancellation.ts";
import { closedRefusal, limitRefusal, sizeRefusal, UNKNOWN_ORDER } from "./checks.ts";
import { priceRefusalNow, processAsNew } from "./entry.ts";
import { NO_NOTES, type Order, type OrderNotes } from "./order.ts";
import { cancelIfOddLot } from "./types/supplemental-melo-checks.ts";

const REQUESTED = because("requested", "4703(a)", "cancelled at the member's request");
const IMPOSED = {
  killSwitch: because("killSwitch", "6130", "cancelled, as the member's exposure has reached its limit"),
  disconnected: because("disconnected", "IM-6200-1(c)", "cancelled, as the member's connection was lost"),
  suspended: because("memberSuspended", "4621", "cancelled, as the member is suspended"),
};
const AWAY = because("orderAway", "4758(a)(1)(B)", "the request waits until the order is back from other markets");
const MAX_WAITING_REQUESTS = 20;
const TOO_MANY_WAITING = because(
  "orderAway",
  "4758(a)(1)(B)",
  `${MAX_WAITING_REQUESTS} requests already wait for the order's return`,
);
const NOTHING_LEFT = because("requested", "4756(a)(3)", "cancelled, as the new size leaves no shares open");
const SUSPENDED = because("awaitingOpeningCross", "4752(a)(7)", "the request waits until the opening cross is over");
const EMPTY_REPLACE = because(
  "invalidReplace",
  "4756(a)(3)",
  "a replace needs a price, a quantity, an openQuantity or a side",
);
const TWO_SIZES = because("invalidReplace", "4756(a)(3)", "a replace takes quantity or openQuantity, not both");
const OTHER_SIDE = because(
  "invalidReplace",
  "4756(a)(3)",
  "a sell order can be marked anew, but no order can change sides",
);
const MARKED_SHORT = because(
  "shortSaleTest",
  "4763(e)(3)",
  "cancelled, as it was marked short at or below the national best bid",
);
const TOO_MANY_CHANGES = because(
  "tooManyChanges",
  "4756(a)(4)",
  "cancelled, as it has reached the daily limit on changes",
);

export function cancelOrder(market: Market, command: CancelCommand, cause: Cause = REQUESTED): void {
  const order = market.orders.find(command);
  const refusal = order === undefined ? UNKNOWN_ORDER : cancelRefusal(market, order, command, cause);
  if (refusal !== undefined) market.reject(command, refusal);
  else if (order !== undefined && !suspend(market, order, command, cause)) {
    cancel(market, order, cause, Math.min(command.quantity ?? order.open, order.open));
    cancelIfOddLot(market, order);
  }
}

/** Each order is asked for singly, so one that a cross has frozen is refused and the others go. */
export function cancelAll(market: Market, { at, mpid, reason }: CancelAllCommand): void {
  const orders = market.orders.of(mpid).filter((order) => reason !== "disconnected" || !outlastsConnection(order));
  for (const { clientOrderId } of orders.sort(byTime)) {
    cancelOrder(market, { type: "cancel", at, mpid, clientOrderId }, reason && IMPOSED[reason]);
  }
}

/** IM-6200-1(c): an order that waits for the opening or closing cross, or is good till cancelled. */
function outlastsConnection({ type, notes, lifetime }: Order): boolean {
  return type.onCross !== null || notes.awaits !== undefined || lifetime.expires === "afterYear";
}

function systemRefusal(market: Market, order: Order, command: CancelCommand | ReplaceCommand): Cause | undefined {
  return firstSystemResult(market, (system) => system.changeRefusal?.(market, order, command));
}

function cancelRefusal(market: Market, order: Order, command: CancelCommand, cause: Cause): Cause | undefined {
  // The system is closed to members only: what the venue imposes takes effect overnight too.
  const closed = cause === REQUESTED ? closedRefusal(market) : undefined;
  const own = market.hasSystems && cause === REQUESTED ? systemRefusal(market, order, command) : undefined;
  const refusal = closed ?? own ?? changeCutOffRefusal(market, order, command.errorCorrection, "cancel");
  if (refusal !== undefined || command.quantity === undefined || command.quantity >= order.open) return refusal;
  if (keepsPriorityWhenReduced(order)) return sizeRefusal(command.quantity);
  return because(
    "partialCancelNotAllowed",
    "4756(a)(3)",
    `${onCrossTypeOf(order)?.title ?? "a pegged order"} cannot be cancelled in part: replace it`,
  );
}

export function replaceOrder(market: Market, command: ReplaceCommand): void {
  const order = market.orders.find(command);
  if (order === undefined) {
    market.reject(command, UNKNOWN_ORDER);
    return;
  }
  const limit = command.price ?? order.limit;
  const open =
    command.openQuantity ?? (command.quantity === undefined ? order.open : command.quantity - order.executed);
  const refusal = replaceRefusal(market, order, command, limit, open);
  if (refusal !== undefined) market.reject(command, refusal);
  else if (suspend(market, order, command)) return;
  else if (open <= 0) cancel(market, order, NOTHING_LEFT);
  else if (keepsPriority(order, limit, open) || countChange(market, order))
    replace(market, order, limit, open, command.side);
}

function replaceRefusal(
  market: Market,
  order: Order,
  command: ReplaceCommand,
  limit: Price | null,
  open: Shares,
): Cause | undefined {
  const size = command.quantity ?? command.openQuantity;
  if (size === undefined && command.price === undefined && command.side === undefined) return EMPTY_REPLACE;
  if (command.side !== undefined && (command.side === "buy") !== (order.side === "buy")) return OTHER_SIDE;
  if (command.quantity !== undefined && command.openQuantity !== undefined) return TWO_SIZES;
  const gain = ((limit ?? 0) - (order.limit ?? 0)) * order.sign;
  const change = open < order.open || gain < 0 ? "other" : gain > 0 ? "betterPrice" : "moreShares";
  return (
    closedRefusal(market) ??
    (size === undefined || command.openQuantity === 0 ? undefined : sizeRefusal(size)) ??
    (market.hasSystems ? systemRefusal(market, order, command) : undefined) ??
    limitRefusal(market, order, limit) ??
    (order.attributes.route === undefined ? undefined : volumeRefusal(market, order, open, open - order.open)) ??
    changeCutOffRefusal(market, order, command.errorCorrection, change) ??
    (open <= 0 || keepsPriority(order, limit, open) ? undefined : priceRefusalNow(market, order, limit))
  );
}

/** Rule 4756(a)(4). False if this change is one too many, and has cancelled the order. */
export function countChange(market: Market, order: Order): boolean {
  order.changes += 1;
  if (order.changes <= market.rules.dailyChangeLimit) return true;
  cancel(market, order, TOO_MANY_CHANGES);
  return false;
}

function keepsPriorityWhenReduced(order: Order): boolean {
  return order.isPlain || (onCrossTypeOf(order) === null && !order.isPegged);
}

/** Rule 4756(a)(3): only a smaller size or a new marking keeps an order's place. Any other change makes it a new order. */
function keepsPriority(order: Order, limit: Price | null, open: Shares): boolean {
  return limit === order.limit && (open === order.open || (open < order.open && keepsPriorityWhenReduced(order)));
}

function replace(market: Market, order: Order, limit: Price | null, open: Shares, side: Side = order.side): void {
  const priorityKept = keepsPriority(order, limit, open);
  const isSideChanged = side !== order.side;
  order.side = side;
  announceReplacement(market, order, limit, open, priorityKept);
  if (priorityKept) shrink(market, order, order.open - open);
  else reenter(market, order, limit, open);
  if (priorityKept && isSideChanged) recheckShortSale(market, order);
  cancelIfOddLot(market, order);
}

/** Rule 4763(e)(3). */
function recheckShortSale(market: Market, order: Order): void {
  const price = order.book === market.continuous ? order.piece?.level.price : undefined;
  const bid = shortSaleBid(market, order);
  if (price !== undefined && bid !== null && price <= bid) cancel(market, order, MARKED_SHORT);
  else watchOrder(market, order);
}

export function announceReplacement(
  market: Market,
  order: Order,
  limit: Price | null,
  open: Shares,
  priorityKept: boolean,
): void {
  market.emit({
    type: "replaced",
    symbol: market.symbol,
    seq: ++market.state.seq,
    at: market.now,
    mpid: order.mpid,
    clientOrderId: order.clientOrderId,
    orderId: order.id,
    side: order.side,
    price: limit,
    quantity: open + order.executed,
    openQuantity: open,
    priorityKept,
  });
}

/** The notes that belong to an order's old price and size. */
const CLEARED_ON_REPLACE: OrderNotes = {
  placement: undefined,
  collar: undefined,
  holdsUntil: undefined,
  eligibleStamp: undefined,
  routeStep: undefined,
  routeCollar: undefined,
  routedAt: undefined,
  lastAuction: undefined,
};

function reenter(market: Market, order: Order, limit: Price | null, open: Shares): void {
  withdraw(market, order);
  if (order.notes !== NO_NOTES) order.note(CLEARED_ON_REPLACE);
  if (order.attributes.route !== undefined && open > order.open) countVolume(market, order, open - order.open);
  const isNewPrice = limit !== order.limit;
  order.limit = limit;
  order.open = open;
  order.stamp = market.newStamp();
  processAsNew(market, order, isNewPrice);
}

/** Rule 4758(a)(1)(B). */
function waitForReturn(market: Market, order: Order, command: CancelCommand | ReplaceCommand, cause?: Cause): void {
  const { requests = [], ending = null } = order.notes.trip ?? {};
  const isWhole = command.type === "cancel" && command.quantity === undefined;
  if (!isWhole && requests.length >= MAX_WAITING_REQUESTS) {
    market.reject(command, TOO_MANY_WAITING);
    return;
  }
  updateRouteState(market, order, isWhole ? { ending: ending ?? cause } : { requests: [...requests, { ...command }] });
  market.announce({ type: "suspended", ...order.names, request: command.type, ...market.cite(AWAY) });
  if (!recall(market, order)) market.returning.push(order);
}

/** Rule 4752(a)(7). True if the request must wait. */
function suspend(market: Market, order: Order, command: CancelCommand | ReplaceCommand, cause?: Cause): boolean {
  if (order.notes !== NO_NOTES && order.notes.trip !== undefined) {
    waitForReturn(market, order, command, cause);
    return true;
  }
  if (order.book === market.books.away) return false;
  if (!isLateForOpening(market) || order.type.restsIn !== null || onCrossTypeOf(order) !== null) return false;
  if (!order.forMarketHours && order.notes.awaits !== "open") return false;
  market.state.today.suspended.push(
    cause === undefined || cause === REQUESTED ? { ...command } : { ...command, cause },
  );
  market.announce({ type: "suspended", ...order.names, request: command.type, ...market.cite(SUSPENDED) });
  return true;
}

/** The requests that waited, "to the extent that such orders remain available". */
export function releaseSuspended(market: Market): void {
  for (const { cause, ...command } of market.state.today.suspended.splice(0)) {
    if (market.orders.find(command) === undefined) continue;
    if (command.type === "cancel") cancelOrder(market, command, cause);
    else replaceOrder(market, command);
  }
}
