import { z } from "zod";
import { invalidCursor, type Paged } from "../../../core/http/paging.ts";
import type { Tree } from "../../../core/projections/tree/tree.ts";
import type { Services } from "../../../core/services.ts";
import { sortable } from "../../../core/store/table.ts";
import { clientOrderIdField } from "../../../protocol/fields.ts";
import { type MemberQuery, pageOf } from "./member-pages.ts";
import { isWhole, type OrderRecord, type OrderStatus, type OrderView, orderView, statusOf } from "./order.ts";
import { ORDER_HISTORY, ORDER_PREFIXES, type OrderIdsByDay, orderIdsKey } from "./rows.ts";

export interface OrdersQuery extends MemberQuery {
  /** `open` takes in the partly filled. */
  readonly status?: OrderStatus;
}

const orderPlace = z.tuple([clientOrderIdField, z.int()]);
type OrderPlace = z.infer<typeof orderPlace>;

export interface EnteredOrder {
  readonly order: OrderView;
  /** Where the journal holds its `accepted` event. Not for the member's eyes. */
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
      const record = await orderOf(tree, mpid, orderId);
      entered.set(record.clientOrderId, { order: orderView(symbol, mpid, record), acceptedSeq: record.acceptedSeq });
    }
    return entered;
  });
}

/** By symbol, and then oldest first. */
export function readOrders(services: Services, query: OrdersQuery): Promise<Paged<OrderView>> {
  return pageOf(services, query, {
    place: orderPlace,
    placeOf: (order: OrderRecord): OrderPlace => [order.clientOrderId, order.acceptedAt.day],
    scan: (tree, after) => ordersAfter(tree, query, after),
    view: (symbol, order) => orderView(symbol, query.mpid, order),
  });
}

async function* ordersAfter(
  tree: Tree,
  { mpid, status }: OrdersQuery,
  place?: OrderPlace,
): AsyncGenerator<OrderRecord> {
  const after = place && sortable(await orderIdAt(tree, mpid, place));
  if (status === "open" || status === "partiallyFilled") {
    for await (const orderId of tree.scan<number>(ORDER_PREFIXES.openOrders(mpid), after)) {
      const order = await orderOf(tree, mpid, orderId);
      if (status === "open" || statusOf(order) === status) yield order;
    }
    return;
  }
  for await (const order of tree.scan<OrderRecord>(ORDER_PREFIXES.orders(mpid), after)) {
    if (status === undefined || statusOf(order) === status) yield order;
  }
}

async function orderIdAt(tree: Tree, mpid: string, [clientOrderId, day]: OrderPlace): Promise<number> {
  const orderId = (await tree.get<OrderIdsByDay>(orderIdsKey(mpid, clientOrderId), (ids) => day in ids))?.[day];
  if (orderId === undefined) throw invalidCursor();
  return orderId;
}

async function orderOf(tree: Tree, mpid: string, orderId: number): Promise<OrderRecord> {
  const order = await tree.get(ORDER_PREFIXES.orders(mpid) + sortable(orderId), isWhole);
  if (order === undefined || !isWhole(order)) throw new Error(`The views lack the acceptance of order ${orderId}`);
  return order;
}
