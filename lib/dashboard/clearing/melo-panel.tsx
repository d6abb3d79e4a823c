import type { BlockCategory } from "../../features/clearing/blocks.ts";
import { Panel } from "../components/panel.tsx";
import { LoadingOrError } from "../components/placeholders.tsx";
import { Table } from "../components/table.tsx";
import { formatShares } from "../format.ts";
import { useQuery } from "../query.ts";
import type { ReportProps } from "./reports.tsx";

const BLOCK_TITLES: Readonly<Record<BlockCategory, string>> = {
  largeShares: "10,000 shares up",
  largeValue: "$200,000 up",
  largeBoth: "Both of those",
  mediumShares: "2,000–9,999 shares",
  mediumValue: "$100,000–199,999",
  mediumBoth: "Both of these",
};

interface CountsTableProps {
  readonly title: string;
  readonly rows: readonly { readonly name: string; readonly trades: number; readonly shares: number }[];
  readonly empty: string;
}

function CountsTable({ title, rows, empty }: CountsTableProps) {
  return (
    <Table
      label={title}
      columns={[
        { title, cell: ({ name }) => name },
        { title: "Trades", class: "numeric", cell: ({ trades }) => formatShares(trades) },
        { title: "Shares", class: "numeric", cell: ({ shares }) => formatShares(shares) },
      ]}
      rows={rows}
      rowKey={({ name }) => name}
      empty={empty}
    />
  );
}

export function MeloPanel({ login: { client }, date }: ReportProps) {
  const load = () => Promise.all([client.clearing.meloWeek({ date }), client.clearing.meloMonth({ date })]);
  const { value: [week, month] = [], error } = useQuery(load, [client, date]);
  return (
    <Panel title="M-ELO statistics">
      {week && month ? (
        <>
          <CountsTable
            title={`Week of ${week.week}`}
            rows={week.symbols.map((row) => ({ ...row, name: row.symbol }))}
            empty={`None for this week. Tier 1 is published on ${week.publishedOn.tier1}, the rest on ${week.publishedOn.tier2}.`}
          />
          <CountsTable
            title={`Blocks of ${month.month}`}
            rows={month.blocks.map((row) => ({ ...row, name: BLOCK_TITLES[row.category] }))}
            empty={`This month's blocks are published on ${month.publishedOn}.`}
          />
        </>
      ) : (
        <LoadingOrError error={error} />
      )}
    </Panel>
  );
}
