import type { ComponentChildren } from "preact";
import type { MarketMakerView } from "../../client/members.ts";
import { Panel } from "../components/panel.tsx";
import { LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatPrice, formatShares } from "../format.ts";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";
import { StandingBadge } from "./standing-badge.tsx";

export const REFRESH_MILLIS = 3_000;

const COLUMNS: readonly Column<MarketMakerView>[] = [
  { title: "MPID", cell: ({ mpid }) => mpid },
  { title: "Standing", cell: (maker) => <StandingBadge {...maker} /> },
  { title: "Bid size", class: "numeric wide-only", cell: ({ bidSize }) => formatShares(bidSize || null) },
  { title: "Bid", class: "numeric", cell: ({ bid }) => formatPrice(bid) },
  { title: "Ask", class: "numeric", cell: ({ ask }) => formatPrice(ask) },
  { title: "Ask size", class: "numeric wide-only", cell: ({ askSize }) => formatShares(askSize || null) },
];

export function MarketMakersPanel(props: { readonly symbol: string; readonly children: ComponentChildren }) {
  const { symbol, children } = props;
  const { client } = useSession();
  const { value, error } = useQuery(() => client.firms.marketMakers(symbol), [symbol], REFRESH_MILLIS);
  const empty = `Nobody makes a market in ${symbol}.`;
  return (
    <Panel title="Market makers" actions={children}>
      {value === undefined ? (
        <LoadingOrError error={error} />
      ) : (
        <Table label="Market makers" columns={COLUMNS} rows={value} rowKey={({ mpid }) => mpid} empty={empty} />
      )}
    </Panel>
  );
}
