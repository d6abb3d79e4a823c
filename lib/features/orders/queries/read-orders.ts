import { z } from "zod";
import { invalidCursor, type Paged } from "../../../core/http/paging.ts";
import type { Tree } from "../../../core/projections/tree/tree.ts";
import type { Services } from "../../../core/services.ts";
import { sortable } from "../../../core/store/table.ts";
import { clientOrderIdField } from "../../../protocol/fields.ts";
import {
  isOrderRecord,
  type OrderRecord,
  type OrderStatus,
  type OrderView,
  orderStatusOf,
  orderView,
} from "../views/order.ts";
import { ORDER_HISTORY, ORDER_PREFIXES, type OrderIdsByDay, orderIdsKey } from "../views/rows.ts";
import { type MemberQuery, readMemberPage } from "./member-pages.ts";

export interface OrdersQuery extends MemberQuery {
  /** `open` includes partly filled orders. */
  readonly status?: OrderStatus;
}

const orderPositionSchema = z.tuple([clientOrderIdField, z.int()]);
type OrderPosition = z.infer<typeof orderPositionSchema>;

export interface EnteredOrder {
  readonly order: OrderView;
  /** The journal's `seq` of its `accepted` event. It must not be shown to the member. */
  readonly acceptedSeq: number;
}

/** The member's latest order with this id. */
export async function readOrder(
  services: Services,
  symbol: string,
  mpid: string,
  clientOrderId: string,
): Promise<OrderView | undefined> {
  return (await readEnteredOrders(services, symbol, mpid, [clientOrderId])).get(clientOrderId)?.order;
}

/** The latest order of each id that has one. Rows are looked up in the order of their keys, so no block is read twice. */
export function readEnteredOrders(
  services: Services,
  symbol: string,
  mpid: string,
  clientOrderIds: readonly string[],
): Promise<Map<string, EnteredOrder>> {
  return ORDER_HISTORY.lookUp(services, symbol, async (tree) => {
    const orderIds: number[] = [];
    for (const key of clientOrderIds.map((id) => orderIdsKey(mpid, id)).sort()) {
      const ids = await tree.get<OrderIdsByDay>(key, () => true);
      if (ids) orderIds.push(Math.max(...Object.values(ids)));
    }
    const entered = new Map<string, EnteredOrder>();
    for (const orderId of orderIds.sort((a, b) => a - b)) {
      const record = await readOrderRecord(tree, mpid, orderId);
      entered.set(record.clientOrderId, { order: orderView(symbol, mpid, record), acceptedSeq: record.acceptedSeq });
    }
    return entered;
  });
}

/** By symbol, and then oldest first. */
export function readOrders(services: Services, query: OrdersQuery): Promise<Paged<OrderView>> {
  return readMemberPage(services, query, {
    positionSchema: orderPositionSchema,
    positionOf: (order: OrderRecord): OrderPosition => [order.clientOrderId, order.acceptedAt.day],
    scan: (tree, after) => ordersAfter(tree, query, after),
    view: (symbol, order) => orderView(symbol, query.mpid, order),
  });
}

async function* ordersAfter(
  tree: Tree,
  { mpid, status }: OrdersQuery,
  position?: OrderPosition,
): AsyncGenerator<OrderRecord> {
  const after = position && sortable(await orderIdAt(tree, mpid, position));
  if (status === "open" || status === "partiallyFilled") {
    for await (const orderId of tree.scan<number>(ORDER_PREFIXES.openOrders(mpid), after)) {
      const order = await readOrderRecord(tree, mpid, orderId);
      if (status === "open" || orderStatusOf(order) === status) yield order;
    }
    return;
  }
  for await (const order of tree.scan<OrderRecord>(ORDER_PREFIXES.orders(mpid), after)) {
    if (status === undefined || orderStatusOf(order) === status) yield order;
  }
}

async function orderIdAt(tree: Tree, mpid: string, [clientOrderId, day]: OrderPosition): Promise<number> {
  const orderId = (await tree.get<OrderIdsByDay>(orderIdsKey(mpid, clientOrderId), (ids) => day in ids))?.[day];
  if (orderId === undefined) throw invalidCursor();
  return orderId;
}

async function readOrderRecord(tree: Tree, mpid: string, orderId: number): Promise<OrderRecord> {
  const order = await tree.get(ORDER_PREFIXES.orders(mpid) + sortable(orderId), isOrderRecord);
  if (order === undefined || !isOrderRecord(order))
    throw new Error(`The views lack the acceptance of order ${orderId}`);
  return order;
}
