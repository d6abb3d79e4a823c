import type { ErrorFill, Position, VenueClient } from "../../client/index.ts";
import { Panel } from "../components/panel.tsx";
import { LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatMoney, formatPrice, formatShares, formatTime, humanize } from "../format.ts";
import { useQuery } from "../query.ts";

const POSITION_COLUMNS: readonly Column<Position>[] = [
  { title: "Symbol", cell: ({ symbol }) => <b>{symbol}</b> },
  { title: "Position", class: "numeric", cell: ({ shares }) => formatShares(shares) },
  { title: "Cash", class: "numeric", cell: ({ cash }) => formatMoney(cash) },
];

const FILL_COLUMNS: readonly Column<ErrorFill>[] = [
  { title: "Time", cell: ({ time }) => formatTime(time) },
  { title: "Market", cell: ({ venue }) => venue },
  { title: "Symbol", cell: ({ symbol }) => symbol },
  { title: "Order", class: "wide-only", cell: ({ mpid, clientOrderId }) => `${mpid} ${clientOrderId}` },
  { title: "Side", cell: ({ side }) => humanize(side) },
  { title: "Price", class: "numeric", cell: ({ price }) => formatPrice(price) },
  { title: "Shares", class: "numeric", cell: ({ quantity }) => formatShares(quantity) },
];

export function ErrorAccountPanel({ client }: { readonly client: VenueClient }) {
  const { value, error } = useQuery(() => client.links.errorAccount(), [client], 2_000);
  const pending = <LoadingOrError error={error} />;
  return (
    <div class="routing-error-account">
      <Panel title="Error account">
        {value ? (
          <Table
            label="Error account"
            columns={POSITION_COLUMNS}
            rows={value.positions}
            rowKey={({ symbol }) => symbol}
            empty="It holds nothing."
          />
        ) : (
          pending
        )}
      </Panel>
      <Panel title="Late fills">
        {value ? (
          <Table
            label="Late fills"
            columns={FILL_COLUMNS}
            rows={value.fills}
            rowKey={(fill) => value.fills.indexOf(fill)}
            empty="No market has executed shares that were given up."
          />
        ) : (
          pending
        )}
      </Panel>
    </div>
  );
}
