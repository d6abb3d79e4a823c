import "./symbol-page.css";
import { useEffect, useState } from "preact/hooks";
import { LoadingOrError } from "../components/placeholders.tsx";
import { Blotter } from "../orders/blotter.tsx";
import { OrderTicket, type PricePick } from "../orders/order-ticket.tsx";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";
import { Depth } from "./depth.tsx";
import { ImbalancePanel } from "./imbalance.tsx";
import { PricePanel } from "./price-panel.tsx";
import { QuoteHeader } from "./quote-header.tsx";
import { TimeAndSales } from "./time-and-sales.tsx";

const STATUS_REFRESH_MILLIS = 10_000;

export function SymbolPage({ parameter: requested }: { readonly parameter: string }) {
  const { client, stream } = useSession();
  const { value: status, error, reload } = useQuery(() => client.symbol(requested), [requested], STATUS_REFRESH_MILLIS);
  const [pick, setPick] = useState<PricePick | null>(null);
  const symbol = status?.symbol;
  useEffect(
    () => (symbol ? stream.subscribe({ channel: "status", symbol }, { onSettled: reload }) : undefined),
    [symbol],
  );

  if (status === undefined) return <LoadingOrError error={error} />;
  return (
    <div class="symbol-page">
      <QuoteHeader status={status} />
      <Depth symbol={status.symbol} onPick={setPick} />
      <PricePanel status={status} />
      <ImbalancePanel status={status} />
      <div class="side-column">
        <OrderTicket symbol={status.symbol} pick={pick} />
        <TimeAndSales symbol={status.symbol} />
      </div>
      <div class="blotter-slot">
        <Blotter symbol={status.symbol} />
      </div>
    </div>
  );
}
