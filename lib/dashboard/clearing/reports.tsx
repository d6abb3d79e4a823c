// The obligations and fees panels, and what the other clearing panels share with them.

import type { FeeLine, Obligation } from "../../features/clearing/types.ts";
import { Panel } from "../components/panel.tsx";
import { LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatShares, formatSigned, humanize } from "../format.ts";
import { useQuery } from "../query.ts";
import type { Login } from "../session.ts";

export interface ReportProps {
  readonly login: Login;
  readonly date: string;
}

export const REFRESH_MILLIS = 15_000;

/** Groups the digits of the venue's string. Converting it to a number could round it. */
export function formatExactMoney(dollars: string): string {
  return dollars.replace(/\d+/, (whole) => `$${BigInt(whole).toLocaleString("en-US")}`).replace("-", "−");
}

export function liquidityTitle(flag: string): string {
  return flag === "melo" ? "M-ELO" : humanize(flag).replace(/^(ipo|evi)\b/i, (name) => name.toUpperCase());
}

const OBLIGATION_COLUMNS: readonly Column<Obligation>[] = [
  { title: "Symbol", cell: ({ symbol }) => symbol },
  { title: "Account", cell: ({ account }) => account },
  { title: "Cleared by", class: "wide-only", cell: ({ clearingFirm }) => clearingFirm },
  { title: "Settles", cell: ({ settlementDate }) => settlementDate },
  { title: "Net shares", class: "numeric", cell: ({ shares }) => formatSigned(shares, formatShares) },
  { title: "Net money", class: "numeric", cell: ({ money }) => formatExactMoney(money) },
];

export function ObligationsPanel({ login: { client }, date }: ReportProps) {
  const { value, error } = useQuery(() => client.clearing.obligations({ date }), [client, date], REFRESH_MILLIS);
  return (
    <Panel title="Net obligations">
      {value === undefined ? (
        <LoadingOrError error={error} />
      ) : (
        <Table
          label="Net obligations"
          columns={OBLIGATION_COLUMNS}
          rows={value}
          rowKey={(net) => [net.symbol, net.account, net.clearingFirm, net.settlementDate].join()}
          empty="Nothing is to be settled from this day."
        />
      )}
    </Panel>
  );
}

/** The row for a statement's total has no `line`. */
type FeeRow = { readonly key: string; readonly account: string; readonly fee: string; readonly line?: FeeLine };

const FEE_COLUMNS: readonly Column<FeeRow>[] = [
  { title: "Account", cell: ({ account }) => account },
  {
    title: "Item",
    cell: ({ line }) => (line ? liquidityTitle(line.item) + (line.belowDollar ? ", below $1" : "") : "Total"),
  },
  { title: "Shares", class: "numeric", cell: ({ line }) => (line?.quantity ? formatShares(line.quantity) : "") },
  { title: "Fee", class: "numeric", cell: ({ fee }) => formatExactMoney(fee) },
];

export function FeesPanel({ login: { client }, date }: ReportProps) {
  const { value, error } = useQuery(() => client.clearing.fees({ date }), [client, date], REFRESH_MILLIS);
  const rows = value?.statements.flatMap(({ account, clearingFirm, lines, total }): FeeRow[] => [
    ...lines.map((line, index) => ({ key: [account, clearingFirm, index].join(), account, fee: line.fee, line })),
    { key: [account, clearingFirm].join(), account, fee: total },
  ]);
  return (
    <Panel title="Fees and rebates">
      {rows === undefined ? (
        <LoadingOrError error={error} />
      ) : (
        <Table
          label="Fees and rebates"
          columns={FEE_COLUMNS}
          rows={rows}
          rowKey={({ key }) => key}
          rowClass={({ line }) => (line ? "" : "clearing-total")}
          empty="There are no fees on this day."
        />
      )}
    </Panel>
  );
}
