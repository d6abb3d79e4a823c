import type { MarketRow } from "../../client/index.ts";
import { useVenueDate } from "../clock.ts";
import { DescriptionList } from "../components/description-list.tsx";
import { PhaseBadge } from "../components/phase-badge.tsx";
import { Empty } from "../components/placeholders.tsx";
import { PriceChange } from "../components/price-change.tsx";
import { keepLatest, useFeed } from "../feed.ts";
import { CROSS_TITLES, changeClass, formatPrice, formatShares } from "../format.ts";
import { useQuery } from "../query.ts";
import { symbolLink } from "../route.ts";
import { useSession } from "../session.ts";
import { type AuctionMessage, isCrossPending } from "./auction.ts";
import { ImbalanceShares } from "./imbalance.tsx";

const BARS_REFRESH_MILLIS = 10_000;
const LAST_MESSAGE = keepLatest<AuctionMessage>(1);

/** The day's prices against a dashed line at the previous close. */
function Sparkline({ prices, base }: { readonly prices: readonly number[]; readonly base: number }) {
  const [low, high] = [Math.min(base, ...prices), Math.max(base, ...prices)];
  const y = (price: number) => (high === low ? 50 : 92 - (84 * (price - low)) / (high - low));
  const line = prices.map((price, index) => `${(100 * index) / (prices.length - 1)},${y(price)}`).join(" ");
  return (
    <svg
      class={`sparkline ${changeClass((prices.at(-1) ?? base) - base)}`}
      viewBox="0 0 100 100"
      preserveAspectRatio="none"
      aria-hidden="true"
    >
      <polygon points={`0,${y(base)} ${line} 100,${y(base)}`} />
      <line x1="0" x2="100" y1={y(base)} y2={y(base)} />
      <polyline points={line} />
    </svg>
  );
}

export function SymbolCard({ row }: { readonly row: MarketRow }) {
  const { symbol, lastSale, previousClose, statistics } = row;
  const { client } = useSession();
  const date = useVenueDate();
  const { value: bars = [] } = useQuery(
    () => client.bars(symbol, { interval: 60 }),
    [symbol, date],
    BARS_REFRESH_MILLIS,
  );
  const [message] = useFeed({ channel: "imbalance", symbol }, LAST_MESSAGE).state;
  const forming = message?.type === "imbalance" && isCrossPending(message, row, date) ? message : null;
  const prices = [bars[0]?.open, ...bars.map((bar) => bar.close), statistics.last].flatMap((price) =>
    price ? Number(price) : [],
  );
  const details = forming
    ? {
        [`${CROSS_TITLES[forming.kind]}, indicative`]: formatPrice(forming.nearPrice ?? forming.referencePrice),
        Paired: formatShares(forming.paired),
        Imbalance: <ImbalanceShares {...forming} />,
      }
    : { Bid: formatPrice(row.bid), Ask: formatPrice(row.ask), Volume: formatShares(statistics.volume) };
  return (
    <a class="panel symbol-card" href={symbolLink(symbol)}>
      <header>
        <h2>{symbol}</h2>
        <PhaseBadge {...row} />
      </header>
      <p>
        <strong>{formatPrice(lastSale?.price ?? previousClose)}</strong>
        {lastSale ? (
          <PriceChange price={lastSale.price} from={previousClose} />
        ) : (
          <span class="muted">previous close</span>
        )}
      </p>
      {prices.length > 1 ? (
        <Sparkline prices={prices} base={Number(previousClose ?? prices[0])} />
      ) : (
        <Empty>No trades today</Empty>
      )}
      <DescriptionList items={details} />
    </a>
  );
}
