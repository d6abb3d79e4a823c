import type { Level1Message, SymbolStatus } from "../../client/index.ts";
import { DescriptionList } from "../components/description-list.tsx";
import { PhaseBadge } from "../components/phase-badge.tsx";
import { PriceChange } from "../components/price-change.tsx";
import { keepLatest, useFeed } from "../feed.ts";
import { formatPrice, formatShares, humanize, NO_VALUE } from "../format.ts";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";

const STATISTICS_REFRESH_MILLIS = 2_000;
const LAST_QUOTE = keepLatest<Level1Message>(1);

function priceAndSize(side: "buy" | "sell", price: string | null | undefined, size: number | undefined) {
  if (!price) return NO_VALUE;
  return (
    <>
      <span class={side}>{formatPrice(price)}</span> <span class="muted quoted-size">× {formatShares(size)}</span>
    </>
  );
}

export function QuoteHeader({ status }: { readonly status: SymbolStatus }) {
  const { symbol, bands, limitState, shortSaleTest, code } = status;
  const { client } = useSession();
  const [quote] = useFeed({ channel: "level1", symbol }, LAST_QUOTE).state;
  const { value: day } = useQuery(() => client.statistics(symbol), [symbol], STATISTICS_REFRESH_MILLIS);
  const last = quote?.lastSale?.price ?? day?.last;
  const details = {
    Bid: priceAndSize("buy", quote?.bid, quote?.bidSize),
    Ask: priceAndSize("sell", quote?.ask, quote?.askSize),
    NBBO: `${formatPrice(quote?.nbbo.bid)} / ${formatPrice(quote?.nbbo.ask)}`,
    "Prev close": formatPrice(day?.previousClose),
    Open: formatPrice(day?.open),
    High: formatPrice(day?.high),
    Low: formatPrice(day?.low),
    VWAP: formatPrice(day?.vwap),
    Volume: formatShares(day?.volume),
    Bands: bands?.lower ? `${formatPrice(bands.lower)} / ${formatPrice(bands.upper)}` : NO_VALUE,
  };
  return (
    <header class="panel quote-header">
      <div class="headline">
        <h1>{symbol}</h1>
        <strong>{formatPrice(last)}</strong>
        {last && <PriceChange price={last} from={day?.previousClose} />}
        <span role="status">
          <PhaseBadge {...status} />
          {code && <span class="badge sell">{code}</span>}
          {limitState !== "normal" && <span class="badge warn">{humanize(limitState)}</span>}
          {shortSaleTest && <span class="badge warn">Short sale test</span>}
        </span>
      </div>
      <DescriptionList items={details} />
    </header>
  );
}
