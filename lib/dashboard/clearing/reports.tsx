import type { FeeLine, Obligation } from "../../features/clearing/reports.ts";
import { useAnswer } from "../answer.ts";
import { Panel } from "../components/panel.tsx";
import { Pending } from "../components/states.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatShares, inWords, signed } from "../format.ts";
import type { Seat } from "../session.ts";

export interface Subject {
  readonly seat: Seat;
  readonly date: string;
}

export const REFRESH_MILLIS = 15_000;

/** The venue's own digits, grouped. As a number they could be rounded. */
export function exactMoney(dollars: string): string {
  return dollars.replace(/\d+/, (whole) => `$${BigInt(whole).toLocaleString("en-US")}`).replace("-", "−");
}

export function flagTitle(flag: string): string {
  return flag === "melo" ? "M-ELO" : inWords(flag).replace(/^(ipo|evi)\b/i, (name) => name.toUpperCase());
}

const OBLIGATION_COLUMNS: readonly Column<Obligation>[] = [
  { title: "Symbol", cell: ({ symbol }) => symbol },
  { title: "Account", cell: ({ account }) => account },
  { title: "Cleared by", class: "wide", cell: ({ clearingFirm }) => clearingFirm },
  { title: "Settles", cell: ({ settlementDate }) => settlementDate },
  { title: "Net shares", class: "figure", cell: ({ shares }) => signed(shares, formatShares) },
  { title: "Net money", class: "figure", cell: ({ money }) => exactMoney(money) },
];

export function ObligationsPanel({ seat: { client }, date }: Subject) {
  const { value, error } = useAnswer(() => client.clearing.obligations({ date }), [client, date], REFRESH_MILLIS);
  return (
    <Panel title="Net obligations">
      {value === undefined ? (
        <Pending error={error} />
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

/** A statement's total has no line. */
type FeeRow = { readonly key: string; readonly account: string; readonly fee: string; readonly line?: FeeLine };

const FEE_COLUMNS: readonly Column<FeeRow>[] = [
  { title: "Account", cell: ({ account }) => account },
  {
    title: "Item",
    cell: ({ line }) => (line ? flagTitle(line.item) + (line.belowDollar ? ", below $1" : "") : "Total"),
  },
  { title: "Shares", class: "figure", cell: ({ line }) => (line?.quantity ? formatShares(line.quantity) : "") },
  { title: "Fee", class: "figure", cell: ({ fee }) => exactMoney(fee) },
];

export function FeesPanel({ seat: { client }, date }: Subject) {
  const { value, error } = useAnswer(() => client.clearing.fees({ date }), [client, date], REFRESH_MILLIS);
  const rows = value?.statements.flatMap(({ account, clearingFirm, lines, total }): FeeRow[] => [
    ...lines.map((line, index) => ({ key: [account, clearingFirm, index].join(), account, fee: line.fee, line })),
    { key: [account, clearingFirm].join(), account, fee: total },
  ]);
  return (
    <Panel title="Fees and rebates">
      {rows === undefined ? (
        <Pending error={error} />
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
