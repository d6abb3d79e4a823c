import type { ComponentChildren } from "preact";
import type { OrderView } from "../../client/index.ts";
import type { Cause } from "../../engine/events.ts";
import { type Column, Table } from "../components/table.tsx";
import { formatPrice, formatShares, formatTime, humanize, NO_VALUE } from "../format.ts";
import type { Account } from "./account.ts";
import { CauseText } from "./cause-text.tsx";
import type { ExecutionReports } from "./execution-reports.ts";
import { SIDE_TITLES, sideClass, TYPE_TITLES } from "./titles.ts";

interface OrderRow {
  readonly key: string;
  readonly time: string;
  readonly clientOrderId: string;
  /** Absent if the order was rejected. */
  readonly order?: OrderView;
  readonly cause?: Pick<Cause, "rule" | "message">;
}

/** Newest first. An id may come again on another day, and its cause belongs to its latest order. */
export function orderRows({ open, latest }: Account, { causes, rejections }: ExecutionReports): OrderRow[] {
  const keyOf = (order: OrderView) => `${order.acceptedAt} ${order.clientOrderId}`;
  const orders = new Map([...open, ...latest].map((order) => [keyOf(order), order]));
  const newest = new Map([...orders.values()].map((order) => [order.clientOrderId, order]));
  const entered = [...orders].map(([key, order]) => {
    const { acceptedAt: time, clientOrderId, cancelReason } = order;
    const reported = newest.get(clientOrderId) === order ? causes.get(clientOrderId) : undefined;
    const recorded = cancelReason === null ? undefined : { rule: null, message: humanize(cancelReason) };
    return { key, time, clientOrderId, order, cause: reported ?? recorded };
  });
  const rejected = rejections.map((cause) => ({
    key: String(cause.seq),
    time: cause.time,
    clientOrderId: cause.clientOrderId ?? "",
    cause,
  }));
  return [...entered, ...rejected].sort((a, b) => a.time.localeCompare(b.time)).reverse();
}

export function isOpen({ order }: OrderRow): boolean {
  return order !== undefined && order.openQuantity > 0;
}

function OrderStatusBadge({ order }: { readonly order?: OrderView }) {
  if (order === undefined) return <span class="badge sell">Rejected</span>;
  if (order.status === "filled") return <span class="badge buy">Filled</span>;
  if (order.status === "cancelled") return <span class="badge muted">Cancelled</span>;
  if (order.pendingRequest !== null) return <span class="badge warn">{humanize(order.pendingRequest)} pending</span>;
  if (order.awayQuantity > 0) return <span class="badge cross">{formatShares(order.awayQuantity)} routed away</span>;
  if (order.workingPrice !== null) return <span class="badge warn">Repriced {formatPrice(order.workingPrice)}</span>;
  return <span class="badge accent">{order.status === "open" ? "Open" : "Part filled"}</span>;
}

function orderCell(cell: (order: OrderView) => ComponentChildren): (row: OrderRow) => ComponentChildren {
  return ({ order }) => (order === undefined ? NO_VALUE : cell(order));
}

export function OrderId({ id }: { readonly id: string }) {
  return (
    <span class="order-id" title={id}>
      {id}
    </span>
  );
}

const COLUMNS: readonly Column<OrderRow>[] = [
  { title: "Time", class: "wide-only muted", cell: ({ time }) => formatTime(time) },
  { title: "Order id", class: "wide-only", cell: ({ clientOrderId }) => <OrderId id={clientOrderId} /> },
  { title: "Side", cell: orderCell(({ side }) => <span class={sideClass(side)}>{SIDE_TITLES[side]}</span>) },
  {
    title: "Type",
    class: "wide-only",
    cell: orderCell((order) => (
      <span title={order.timeInForce}>
        {TYPE_TITLES[order.orderType]} {order.route}
      </span>
    )),
  },
  { title: "Size", class: "numeric", cell: orderCell(({ quantity }) => formatShares(quantity)) },
  { title: "Limit", class: "numeric", cell: orderCell(({ price }) => formatPrice(price)) },
  {
    title: "Filled",
    class: "numeric wide-only",
    cell: orderCell(({ executedQuantity }) => formatShares(executedQuantity || null)),
  },
  { title: "Average", class: "numeric wide-only", cell: orderCell(({ averagePrice }) => formatPrice(averagePrice)) },
];

interface OrdersProps {
  readonly rows: readonly OrderRow[];
  readonly empty: string;
  onReplace(order: OrderView): void;
  onCancel(order: OrderView): void;
}

export function Orders({ rows, empty, onReplace, onCancel }: OrdersProps) {
  const statusCell = ({ order, cause }: OrderRow) => (
    <div>
      <OrderStatusBadge order={order} />
      {order !== undefined && order.openQuantity > 0 && (
        <span class="order-actions">
          <button
            type="button"
            class="small"
            aria-label={`Replace ${order.clientOrderId}`}
            onClick={() => onReplace(order)}
          >
            Replace
          </button>
          <button
            type="button"
            class="small"
            aria-label={`Cancel ${order.clientOrderId}`}
            onClick={() => onCancel(order)}
          >
            Cancel
          </button>
        </span>
      )}
      {cause && <CauseText cause={cause} />}
    </div>
  );
  const columns = [...COLUMNS, { title: "Status", class: "order-state", cell: statusCell }];
  return <Table label="Orders" columns={columns} rows={rows} empty={empty} rowKey={({ key }) => key} />;
}
