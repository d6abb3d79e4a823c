import "./market-page.css";
import { useState } from "preact/hooks";
import type { MarketRow } from "../../client/index.ts";
import { Panel } from "../components/panel.tsx";
import { PhaseBadge } from "../components/phase-badge.tsx";
import { LoadingOrError } from "../components/placeholders.tsx";
import { PriceChange } from "../components/price-change.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatPrice, formatShares, NO_VALUE } from "../format.ts";
import { useQuery } from "../query.ts";
import { symbolLink } from "../route.ts";
import { useSession } from "../session.ts";
import { SymbolCard } from "./symbol-card.tsx";
import { TradingDay } from "./trading-day.tsx";

const REFRESH_MILLIS = 1_500;
const MAX_ROWS = 50;
const MAX_CARDS = 6;

const COLUMNS: readonly Column<MarketRow>[] = [
  { title: "Symbol", cell: ({ symbol }) => <a href={symbolLink(symbol)}>{symbol}</a> },
  { title: "Status", cell: (row) => <PhaseBadge {...row} /> },
  { title: "Last", class: "numeric", cell: (row) => formatPrice(row.lastSale?.price) },
  {
    title: "Change",
    class: "numeric",
    cell: (row) => <PriceChange price={row.lastSale?.price} from={row.previousClose} />,
  },
  { title: "Bid size", class: "numeric wide-only muted", cell: (row) => formatShares(row.bidSize || null) },
  { title: "Bid", class: "numeric wide-only", cell: (row) => formatPrice(row.bid) },
  { title: "Ask", class: "numeric wide-only", cell: (row) => formatPrice(row.ask) },
  { title: "Ask size", class: "numeric wide-only muted", cell: (row) => formatShares(row.askSize || null) },
  { title: "Prev close", class: "numeric wide-only", cell: (row) => formatPrice(row.previousClose) },
  { title: "Open", class: "numeric wide-only", cell: (row) => formatPrice(row.statistics.open) },
  { title: "High", class: "numeric wide-only", cell: (row) => formatPrice(row.statistics.high) },
  { title: "Low", class: "numeric wide-only", cell: (row) => formatPrice(row.statistics.low) },
  {
    title: "Trades",
    class: "numeric wide-only",
    cell: ({ statistics }) => (statistics.trades ? formatShares(statistics.trades) : NO_VALUE),
  },
  { title: "Volume", class: "numeric", cell: (row) => formatShares(row.statistics.volume || null) },
];

export function MarketPage() {
  const { client } = useSession();
  const [filter, setFilter] = useState("");
  const market = useQuery(() => client.market(), [], REFRESH_MILLIS);
  const found = useQuery(findSymbols, [filter], REFRESH_MILLIS);

  async function findSymbols(): Promise<MarketRow[]> {
    if (filter === "") return [];
    const names = (await client.symbols()).map(({ symbol }) => symbol).filter((name) => name.includes(filter));
    return names.length === 0 ? [] : (await client.market(names.slice(0, MAX_ROWS))).symbols;
  }

  if (market.value === undefined) return <LoadingOrError error={market.error} />;
  const { symbols } = market.value;
  const rows = filter === "" ? symbols : found.value;
  const search = (
    <input
      type="search"
      aria-label="Filter symbols"
      placeholder="Filter"
      onInput={(event) => setFilter(event.currentTarget.value.trim().toUpperCase())}
    />
  );
  return (
    <div class="market-page">
      <h1 class="visually-hidden">Market</h1>
      {symbols[0] && <TradingDay symbol={symbols[0].symbol} />}
      <div class="symbol-cards">
        {symbols.slice(0, MAX_CARDS).map((row) => (
          <SymbolCard key={row.symbol} row={row} />
        ))}
      </div>
      <Panel title="Symbols" class="symbols" actions={search}>
        {rows === undefined ? (
          <LoadingOrError error={found.error} />
        ) : (
          <Table
            label="Symbols"
            columns={COLUMNS}
            rows={rows}
            rowKey={(row) => row.symbol}
            empty={filter ? "No symbol matches." : "No symbol is listed yet."}
          />
        )}
        {rows?.length === MAX_ROWS && (
          <p class="muted padded">These are the first {MAX_ROWS}. Filter to find others.</p>
        )}
      </Panel>
    </div>
  );
}
