import type { ComponentChildren } from "preact";
import type { TrailRow } from "../../features/surveillance/trail-rows.ts";
import { type Column, Table } from "../components/table.tsx";
import { formatShares, inWords } from "../format.ts";

export interface Line extends TrailRow {
  /** Stands in place of the order's name. */
  readonly orders?: ComponentChildren;
}

const COLUMNS: readonly Column<Line & { readonly place: number }>[] = [
  { title: "Time", cell: ({ time }) => <span title={time}>{time.slice(11)}</span> },
  {
    title: "What",
    cell: ({ line, type }) => (line === "command" ? <span class="badge accent">{inWords(type)}</span> : inWords(type)),
  },
  { title: "Order", cell: ({ orders, order }) => orders ?? order },
  { title: "Side", cell: ({ side }) => inWords(side) },
  { title: "Shares", class: "figure", cell: ({ shares }) => (shares === null ? "" : formatShares(shares)) },
  { title: "Price", class: "figure", cell: ({ price }) => price },
  { title: "Detail", class: "muted surveillance-words", cell: ({ detail }) => detail },
];

/** Commands and events, oldest first. A command wears a badge. */
export function Lines({ label, lines }: { readonly label: string; readonly lines: readonly Line[] }) {
  const rows = lines.map((line, place) => ({ ...line, place }));
  return <Table label={label} columns={COLUMNS} rows={rows} rowKey={({ place }) => place} empty="Nothing." />;
}
