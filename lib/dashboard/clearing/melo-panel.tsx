import type { BlockCategory } from "../../features/clearing/blocks.ts";
import { useAnswer } from "../answer.ts";
import { Panel } from "../components/panel.tsx";
import { Pending } from "../components/states.tsx";
import { Table } from "../components/table.tsx";
import { formatShares } from "../format.ts";
import type { Subject } from "./reports.tsx";

const BLOCK_TITLES: Readonly<Record<BlockCategory, string>> = {
  largeShares: "10,000 shares up",
  largeValue: "$200,000 up",
  largeBoth: "Both of those",
  mediumShares: "2,000–9,999 shares",
  mediumValue: "$100,000–199,999",
  mediumBoth: "Both of these",
};

interface CountsProps {
  readonly title: string;
  readonly rows: readonly { readonly name: string; readonly trades: number; readonly shares: number }[];
  readonly empty: string;
}

function Counts({ title, rows, empty }: CountsProps) {
  return (
    <Table
      label={title}
      columns={[
        { title, cell: ({ name }) => name },
        { title: "Trades", class: "figure", cell: ({ trades }) => formatShares(trades) },
        { title: "Shares", class: "figure", cell: ({ shares }) => formatShares(shares) },
      ]}
      rows={rows}
      rowKey={({ name }) => name}
      empty={empty}
    />
  );
}

export function MeloPanel({ seat: { client }, date }: Subject) {
  const ask = () => Promise.all([client.clearing.meloWeek({ date }), client.clearing.meloMonth({ date })]);
  const { value: [week, month] = [], error } = useAnswer(ask, [client, date]);
  return (
    <Panel title="M-ELO statistics">
      {week && month ? (
        <>
          <Counts
            title={`Week of ${week.week}`}
            rows={week.symbols.map((row) => ({ ...row, name: row.symbol }))}
            empty={`None for this week. Tier 1 is published on ${week.publishedOn.tier1}, the rest on ${week.publishedOn.tier2}.`}
          />
          <Counts
            title={`Blocks of ${month.month}`}
            rows={month.blocks.map((row) => ({ ...row, name: BLOCK_TITLES[row.category] }))}
            empty={`This month's blocks are published on ${month.publishedOn}.`}
          />
        </>
      ) : (
        <Pending error={error} />
      )}
    </Panel>
  );
}
