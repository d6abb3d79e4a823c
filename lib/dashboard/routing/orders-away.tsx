import type { OrderAway, VenueClient } from "../../client/index.ts";
import { Panel } from "../components/panel.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatPrice, formatShares, formatTime, humanize } from "../format.ts";
import { useQuery } from "../query.ts";

const COLUMNS: readonly Column<OrderAway>[] = [
  { title: "Routed", class: "wide-only", cell: ({ routedAt }) => formatTime(routedAt) },
  { title: "Market", cell: ({ venue }) => venue },
  { title: "Symbol", cell: ({ symbol }) => symbol },
  { title: "Order", class: "wide-only", cell: ({ mpid, clientOrderId }) => `${mpid} ${clientOrderId}` },
  { title: "Side", cell: ({ side }) => humanize(side) },
  { title: "Instruction", class: "wide-only", cell: ({ instruction }) => humanize(instruction) },
  { title: "Price", class: "numeric", cell: ({ price }) => formatPrice(price) },
  { title: "Shares", class: "numeric", cell: ({ quantity }) => formatShares(quantity) },
  { title: "Executed", class: "numeric", cell: ({ executedQuantity }) => formatShares(executedQuantity) },
  { title: "Status", cell: ({ status }) => <span class={status === "overdue" ? "down" : ""}>{humanize(status)}</span> },
];

export function OrdersAway({ client }: { readonly client: VenueClient }) {
  const { value, error } = useQuery(() => client.links.ordersAway(), [client], 1_000);
  return (
    <Panel title="Orders away">
      {value === undefined ? (
        <LoadingOrError error={error} />
      ) : (
        <Table
          label="Orders away"
          columns={COLUMNS}
          rows={value.orders}
          rowKey={({ symbol, routeId }) => `${symbol} ${routeId}`}
          empty="No linked market owes an answer."
        />
      )}
      {value?.more && <Empty>More are away.</Empty>}
    </Panel>
  );
}
