import type { OrderAttributes, OrderCommand } from "../../../engine/commands.ts";
import type {
  AcceptedEvent,
  AwayFillEvent,
  EngineEvent,
  SuspendedEvent,
  TradeEvent,
  TradeParty,
} from "../../../engine/events.ts";
import { type Day, formatDay, type Instant } from "../../../engine/time.ts";
import { formatPrice, type Price, type Shares } from "../../../engine/units.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { type Formatted, formatUnits } from "../../../protocol/events.ts";

export const ORDER_STATUSES = ["open", "partiallyFilled", "filled", "cancelled"] as const;
export type OrderStatus = (typeof ORDER_STATUSES)[number];

type Terms = Pick<AcceptedEvent, "clientOrderId" | "side" | "quantity" | "price" | "orderType" | "timeInForce">;

/** An order as it is stored. */
export interface OrderRecord extends Terms {
  readonly attributes: OrderAttributes;
  readonly acceptedAt: Instant;
  /** The journal's `seq` of its acceptance, which no member may see. */
  readonly acceptedSeq: number;
  readonly updatedAt: Instant;
  readonly openQuantity: Shares;
  readonly executedQuantity?: Shares;
  /** The sum of price times shares over its trades. */
  readonly executedValue?: number;
  readonly workingPrice?: Price | null;
  readonly cancelReason?: string;
  /** The shares routed, less those that have been filled there or have returned. */
  readonly awayQuantity?: Shares;
  readonly suspended?: Pick<SuspendedEvent, "request" | "reason"> | null;
}

/**
 * What one or more events changed in an order. It follows from the events alone, so the projector need not read the
 * order.
 */
export type OrderChange = Partial<OrderRecord>;

/** An order as its member sees it. */
export interface OrderView extends Formatted<Terms>, Formatted<OrderAttributes> {
  readonly symbol: string;
  readonly mpid: string;
  readonly status: OrderStatus;
  readonly openQuantity: Shares;
  readonly executedQuantity: Shares;
  /** The open shares that are at other markets (Rule 4758). */
  readonly awayQuantity: Shares;
  /** A request that waits for those shares, or for the opening cross. */
  readonly pendingRequest: SuspendedEvent["request"] | null;
  readonly averagePrice: string | null;
  /** Where the system has repriced the order to. Null while it works at its limit. */
  readonly workingPrice: string | null;
  readonly cancelReason: string | null;
  readonly acceptedAt: string;
  readonly updatedAt: string;
}

type OrderIds = Pick<TradeParty, "mpid" | "clientOrderId" | "orderId">;

export function orderChangesOf(event: EngineEvent): [OrderIds, OrderChange][] {
  const updatedAt = event.at;
  switch (event.type) {
    case "accepted":
      return [[event, newOrderRecord(event)]];
    case "replaced": {
      const { side, price, quantity, openQuantity, priorityKept } = event;
      const terms = { side, price, quantity, openQuantity, updatedAt, suspended: null };
      return [[event, priorityKept ? terms : { ...terms, workingPrice: null }]];
    }
    case "repriced":
      return [[event, { workingPrice: event.price, updatedAt }]];
    case "cancelled": {
      const { openQuantity, reason } = event;
      return [
        [
          event,
          openQuantity > 0
            ? { openQuantity, updatedAt, suspended: null }
            : { openQuantity, updatedAt, cancelReason: reason },
        ],
      ];
    }
    case "trade":
      return [event.buy, event.sell].map((party) => [party, fillOf(event, party)]);
    case "awayFill":
      return [[event, { ...fillOf(event, event), awayQuantity: -event.quantity }]];
    case "routed":
      return [[event, { awayQuantity: event.quantity, updatedAt }]];
    case "returned":
      return [[event, { awayQuantity: -event.quantity, updatedAt }]];
    case "suspended":
      return [[event, { suspended: { request: event.request, reason: event.reason }, updatedAt }]];
    default:
      return [];
  }
}

function newOrderRecord(event: AcceptedEvent): OrderRecord {
  const { clientOrderId, side, quantity, price, orderType, timeInForce, attributes, at, seq } = event;
  return {
    clientOrderId,
    side,
    quantity,
    price,
    orderType,
    timeInForce,
    attributes,
    openQuantity: quantity,
    acceptedAt: at,
    acceptedSeq: seq,
    updatedAt: at,
  };
}

function fillOf(
  { price, quantity, at }: TradeEvent | AwayFillEvent,
  { openQuantity }: Pick<TradeParty, "openQuantity">,
): OrderChange {
  return { openQuantity, executedQuantity: quantity, executedValue: price * quantity, updatedAt: at };
}

const SUMMED_FIELDS = ["executedQuantity", "executedValue", "awayQuantity"] as const;

/** Executed and routed amounts are added. For every other field, the newer value wins. */
export function combineChanges(older: OrderChange, newer: OrderChange): OrderChange {
  const combined: { -readonly [Field in keyof OrderChange]: OrderChange[Field] } = Object.assign({}, older, newer);
  for (const field of SUMMED_FIELDS) {
    const more = newer[field];
    if (more !== undefined) combined[field] = (older[field] ?? 0) + more;
  }
  return combined;
}

/** Whether the combined changes include the order's acceptance, and so make a complete record. */
export function isOrderRecord(change: OrderChange): change is OrderRecord {
  return change.acceptedAt !== undefined;
}

export function orderStatusOf({ openQuantity, executedQuantity, cancelReason }: OrderRecord): OrderStatus {
  if (openQuantity > 0) return executedQuantity ? "partiallyFilled" : "open";
  return cancelReason === undefined ? "filled" : "cancelled";
}

function pendingRequestOf({ suspended, openQuantity, awayQuantity }: OrderRecord): OrderView["pendingRequest"] {
  if (!suspended || openQuantity === 0) return null;
  return suspended.reason === "orderAway" && !awayQuantity ? null : suspended.request;
}

export function orderView(symbol: string, mpid: string, record: OrderRecord): OrderView {
  const { clientOrderId, side, quantity, price, orderType, timeInForce, openQuantity, workingPrice } = record;
  const { executedQuantity = 0, executedValue = 0, awayQuantity = 0 } = record;
  const acceptedAt = formatInstant(record.acceptedAt);
  const view = {
    symbol,
    mpid,
    clientOrderId,
    side,
    quantity,
    price: price === null ? null : formatPrice(price),
    orderType,
    timeInForce,
    status: orderStatusOf(record),
    openQuantity,
    executedQuantity,
    awayQuantity: Math.min(awayQuantity, openQuantity),
    pendingRequest: pendingRequestOf(record),
    averagePrice: executedQuantity > 0 ? formatPrice(Math.round(executedValue / executedQuantity)) : null,
    workingPrice: workingPrice && workingPrice !== price ? formatPrice(workingPrice) : null,
    cancelReason: record.cancelReason ?? null,
    acceptedAt,
    updatedAt: record.updatedAt === record.acceptedAt ? acceptedAt : formatInstant(record.updatedAt),
  };
  // Fields that follow a spread are many times slower to set.
  return Object.assign(view, formatUnits(record.attributes));
}

/** The order after `events`, from them alone. Undefined unless they hold its acceptance. */
export function orderAfter(events: readonly EngineEvent[], mpid: string, clientOrderId: string): OrderView | undefined {
  let order: OrderChange = {};
  for (const event of events) {
    for (const [ids, change] of orderChangesOf(event)) {
      if (ids.mpid !== mpid || ids.clientOrderId !== clientOrderId) continue;
      order = isOrderRecord(change) ? change : combineChanges(order, change);
    }
  }
  return events[0] && isOrderRecord(order) ? orderView(events[0].symbol, mpid, order) : undefined;
}

/** An id is taken while its order is open, and for the rest of the day on which it was entered. */
export function isOrderIdTaken(order: OrderView | undefined, today: Day): boolean {
  return order !== undefined && (order.openQuantity > 0 || order.acceptedAt.startsWith(formatDay(today)));
}

/**
 * An order's terms with the defaults filled in, so that two ways of writing one order compare equal. Stored digests are
 * made from this list, so its form must not change.
 */
export function comparableTerms(order: OrderCommand | AcceptedEvent): unknown[] {
  const { side, quantity, price = null, orderType = "limit", timeInForce = "SDAY", attributes = {} } = order;
  const given = Object.entries(attributes).filter(([, value]) => value !== false);
  return [side, quantity, price, orderType, timeInForce, given.sort(([a], [b]) => (a < b ? -1 : 1))];
}
