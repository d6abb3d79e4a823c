import { because } from "../cause.ts";
import type { OrderAttributes, OrderCommand, OrderTypeName, TimeInForce } from "../commands.ts";
import { entryCutOffRefusal } from "../crosses/cut-offs.ts";
import type { Cause } from "../events.ts";
import { haltRefusal } from "../halts/refusals.ts";
import type { Market } from "../market.ts";
import { limitOrderProtectionRefusal } from "../protections/limit-order-protection.ts";
import { scheduleActivation } from "../routing/activation.ts";
import { countVolume, leavesOnEntry } from "../routing/checks.ts";
import { scheduleExpiry } from "../schedule/expiry.ts";
import { firstSystemResult } from "../systems/system.ts";
import type { Price } from "../units.ts";
import { attributeRefusal } from "./attributes/compatibility.ts";
import { noteCrossFlag, onCrossTypeOf } from "./attributes/cross-flag.ts";
import { pegRefusal } from "./attributes/pegging.ts";
import { closedRefusal, limitRefusal, notInEdition, sizeRefusal, timeInForceRefusal } from "./checks.ts";
import { NO_ATTRIBUTES, NO_NOTES, Order, type OrderNotes } from "./order.ts";
import { processOrder } from "./processing.ts";
import type { OrderType } from "./types/order-type.ts";
import { typeNameOf } from "./types/table.ts";

const DUPLICATE = because(
  "duplicateOrderId",
  "4756(a)",
  "this clientOrderId was used today, or its order is still open",
);
const NO_CROSSES = because("noCross", "4752(c)", "this symbol has no opening or closing cross");

export function enterOrder(market: Market, command: OrderCommand, notes: OrderNotes = NO_NOTES): void {
  const name = typeNameOf(command, market.rules.pegs.hidesOffsets);
  const type = market.rules.orderTypes[name];
  const lifetime = type && market.rules.timesInForce[timeInForceOf(market, command, type)];
  if (type === undefined || lifetime === undefined) {
    const missing = type ? `the time-in-force ${timeInForceOf(market, command, type)}` : `${name} orders`;
    market.reject(command, market.orders.isTaken(command) ? DUPLICATE : notInEdition(market, missing));
    return;
  }
  const { price = null, quantity, attributes = NO_ATTRIBUTES } = command;
  const order = new Order(command, type, lifetime, price, quantity, attributes);
  order.notes = notes;
  if (!order.isPlain) noteCrossFlag(market, order);
  if (attributes.route !== undefined) order.note({ mostRoutedShares: command.mostRoutedShares });
  const refusal = refusalOf(market, order, command);
  if (refusal !== undefined) {
    market.reject(command, refusal);
    return;
  }
  admit(market, order, command.orderType ?? "limit");
  scheduleExpiry(market, order);
  if (attributes.route !== undefined) {
    countVolume(market, order, quantity);
    scheduleActivation(market, order);
  }
  processAsNew(market, order, true);
}

/** Numbers an order, stamps it and tells its owner. `orderType` is the type that it was entered as. */
export function admit(market: Market, order: Order, orderType: OrderTypeName): void {
  order.id = ++market.state.orderIds;
  order.stamp = market.newStamp();
  market.orders.admit(order);
  market.emit({
    type: "accepted",
    symbol: market.symbol,
    seq: ++market.state.seq,
    at: market.now,
    mpid: order.mpid,
    clientOrderId: order.clientOrderId,
    orderId: order.id,
    side: order.side,
    quantity: order.open,
    price: order.limit,
    orderType,
    timeInForce: order.lifetime.name,
    attributes: order.attributes,
  });
}

/** For an order that is entered, or replaced at a new time stamp. */
export function processAsNew(market: Market, order: Order, hasNewLimit: boolean): void {
  if (hasNewLimit && !order.isPlain) onCrossTypeOf(order)?.onAccepted?.(market, order);
  processOrder(market, order);
}

/** The time-in-force that the system gives the order. */
function timeInForceOf(
  market: Market,
  { timeInForce = "SDAY", attributes }: OrderCommand,
  type: OrderType,
): TimeInForce {
  // Rule 4703(a)(1): an on-cross order ends with its cross, whatever else it says.
  if (type.onCross !== null) return "MIOC";
  if (attributes !== undefined && isMadeImmediate(market, attributes, type)) {
    return timeInForce.startsWith("M") ? "MIOC" : "SIOC";
  }
  return market.state.phase === "postMarket"
    ? (market.rules.timesInForce[timeInForce]?.afterClose ?? timeInForce)
    : timeInForce;
}

function isMadeImmediate({ rules }: Market, attributes: OrderAttributes, type: OrderType): boolean {
  // Rule 4703(e): an order with a minimum cannot be displayed.
  if (attributes.minQuantity !== undefined && type.displayed && rules.minimumQuantityRests) return true;
  return rules.systems.some((system) => system.isImmediate?.(attributes));
}

function systemRefusal(market: Market, order: Order, command: OrderCommand): Cause | undefined {
  return firstSystemResult(market, (system) => system.orderRefusal?.(market, order, command));
}

function refusalOf(market: Market, order: Order, command: OrderCommand): Cause | undefined {
  const { role = "marketMaker", mostOpenOrders } = command;
  const { type } = order;
  if (market.orders.isTaken(order)) return DUPLICATE;
  if (mostOpenOrders !== undefined && market.orders.hasAtLeast(order.mpid, mostOpenOrders)) {
    return because("tooManyOpenOrders", null, `a member can have at most ${mostOpenOrders} open orders in a symbol`);
  }
  const own = market.hasSystems ? systemRefusal(market, order, command) : undefined;
  if (own !== undefined) return own;
  if (type.forMarketMakers && role !== "marketMaker") {
    return because("roleNotAllowed", `${type.rule}(A)`, `only a market maker in the symbol can enter ${type.title}`);
  }
  const isForCross = type.onCross !== null || order.attributes.cross !== undefined;
  if (isForCross && !market.listing.crosses && !leavesOnEntry(market, order)) return NO_CROSSES;
  return (
    closedRefusal(market) ??
    sizeRefusal(order.open) ??
    limitRefusal(market, order, order.limit) ??
    (order.attributes === NO_ATTRIBUTES ? undefined : attributeRefusal(market, order)) ??
    (order.isPlain ? undefined : entryCutOffRefusal(market, order)) ??
    (type.onCross === null ? timeInForceRefusal(market, order) : undefined) ??
    priceRefusalNow(market, order, order.limit)
  );
}

/** Why the order cannot be processed at this limit in the market as it stands. */
export function priceRefusalNow(market: Market, order: Order, limit: Price | null): Cause | undefined {
  const halted = market.state.halt === null ? undefined : haltRefusal(market, order);
  if (halted !== undefined) return halted;
  if (order.isPlain) return limitOrderProtectionRefusal(market, order, limit);
  const onCross = onCrossTypeOf(order);
  if (onCross !== null) return onCross.refusal?.(market, order, limit);
  return (
    order.type.refusal?.(market, order, limit) ??
    pegRefusal(market, order, limit) ??
    limitOrderProtectionRefusal(market, order, limit)
  );
}
