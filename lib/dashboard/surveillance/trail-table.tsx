import type { ComponentChildren } from "preact";
import type { TrailRow } from "../../features/surveillance/audit-trail/trail-rows.ts";
import { type Column, Table } from "../components/table.tsx";
import { formatShares, humanize } from "../format.ts";

export interface TrailTableRow extends TrailRow {
  /** Shown instead of the order's name. */
  readonly orders?: ComponentChildren;
}

const COLUMNS: readonly Column<TrailTableRow & { readonly index: number }>[] = [
  { title: "Time", cell: ({ time }) => <span title={time}>{time.slice(11)}</span> },
  {
    title: "What",
    cell: ({ line, type }) =>
      line === "command" ? <span class="badge accent">{humanize(type)}</span> : humanize(type),
  },
  { title: "Order", cell: ({ orders, order }) => orders ?? order },
  { title: "Side", cell: ({ side }) => humanize(side) },
  { title: "Shares", class: "numeric", cell: ({ shares }) => (shares === null ? "" : formatShares(shares)) },
  { title: "Price", class: "numeric", cell: ({ price }) => price },
  { title: "Detail", class: "muted surveillance-text", cell: ({ detail }) => detail },
];

/** Commands and events, oldest first. A command is marked with a badge. */
export function TrailTable({ label, lines }: { readonly label: string; readonly lines: readonly TrailTableRow[] }) {
  const rows = lines.map((line, index) => ({ ...line, index }));
  return <Table label={label} columns={COLUMNS} rows={rows} rowKey={({ index }) => index} empty="Nothing." />;
}
