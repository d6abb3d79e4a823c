import type { ComponentChildren } from "preact";
import type { MarketMakerView } from "../../client/members.ts";
import { useAnswer } from "../answer.ts";
import { Panel } from "../components/panel.tsx";
import { Pending } from "../components/states.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatPrice, formatShares } from "../format.ts";
import { useSession } from "../session.ts";
import { Standing } from "./badges.tsx";

export const REFRESH_MILLIS = 3_000;

const COLUMNS: readonly Column<MarketMakerView>[] = [
  { title: "MPID", cell: ({ mpid }) => mpid },
  { title: "Standing", cell: (maker) => <Standing {...maker} /> },
  { title: "Bid size", class: "figure wide", cell: ({ bidSize }) => formatShares(bidSize || null) },
  { title: "Bid", class: "figure", cell: ({ bid }) => formatPrice(bid) },
  { title: "Ask", class: "figure", cell: ({ ask }) => formatPrice(ask) },
  { title: "Ask size", class: "figure wide", cell: ({ askSize }) => formatShares(askSize || null) },
];

export function MarketMakersPanel(props: { readonly symbol: string; readonly children: ComponentChildren }) {
  const { symbol, children } = props;
  const { client } = useSession();
  const { value, error } = useAnswer(() => client.firms.marketMakers(symbol), [symbol], REFRESH_MILLIS);
  const empty = `Nobody makes a market in ${symbol}.`;
  return (
    <Panel title="Market makers" actions={children}>
      {value === undefined ? (
        <Pending error={error} />
      ) : (
        <Table label="Market makers" columns={COLUMNS} rows={value} rowKey={({ mpid }) => mpid} empty={empty} />
      )}
    </Panel>
  );
}
