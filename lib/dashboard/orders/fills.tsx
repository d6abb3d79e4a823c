import type { ExecutionView } from "../../client/index.ts";
import { type Column, Table } from "../components/table.tsx";
import { CROSS_TITLES, formatMoney, formatPrice, formatShares, formatTime, humanize } from "../format.ts";
import type { Account } from "./account.ts";
import type { ExecutionReports } from "./execution-reports.ts";
import { OrderId } from "./orders.tsx";
import { SIDE_TITLES, sideClass } from "./titles.ts";

interface Fill extends Pick<ExecutionView, "time" | "clientOrderId" | "side" | "quantity" | "price" | "broken"> {
  readonly key: string;
  readonly liquidityText: string;
  /** Absent for a fill on another market. */
  readonly tradeId?: number;
}

const COLUMNS: readonly Column<Fill>[] = [
  { title: "Time", class: "muted", cell: ({ time }) => formatTime(time) },
  { title: "Trade", class: "muted", cell: ({ tradeId }) => tradeId },
  { title: "Order id", class: "wide-only", cell: ({ clientOrderId }) => <OrderId id={clientOrderId} /> },
  { title: "Side", cell: ({ side }) => <span class={sideClass(side)}>{SIDE_TITLES[side]}</span> },
  { title: "Size", class: "numeric", cell: ({ quantity }) => formatShares(quantity) },
  { title: "Price", class: "numeric", cell: ({ price }) => formatPrice(price) },
  { title: "Value", class: "numeric wide-only", cell: ({ price, quantity }) => formatMoney(Number(price) * quantity) },
  {
    title: "Liquidity",
    cell: ({ liquidityText, broken }) => (broken ? <span class="badge sell">Broken</span> : liquidityText),
  },
];

export function Fills({ account, reports }: { readonly account: Account; readonly reports: ExecutionReports }) {
  const local = account.executions.map((fill) => ({
    ...fill,
    key: `${fill.tradeId} ${fill.side}`,
    liquidityText: fill.cross === null ? humanize(fill.liquidity ?? "midpoint") : CROSS_TITLES[fill.cross],
  }));
  const away = reports.awayFills.map((fill) => ({
    ...fill,
    key: String(fill.seq),
    liquidityText: `Routed to ${fill.venue}`,
  }));
  const rows = [...local, ...away].sort((a, b) => a.time.localeCompare(b.time)).reverse();
  return (
    <Table<Fill>
      label="Fills"
      columns={COLUMNS}
      rows={rows}
      empty="No fills yet."
      rowKey={({ key }) => key}
      rowClass={({ broken }) => (broken ? "broken" : "")}
    />
  );
}
