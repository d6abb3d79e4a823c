import type { SymbolStatus } from "../../client/index.ts";
import { useVenueClock, useVenueDate } from "../clock.ts";
import { DescriptionList } from "../components/description-list.tsx";
import { Panel } from "../components/panel.tsx";
import { Empty, LoadingOrError } from "../components/placeholders.tsx";
import { CROSS_TITLES, formatCountdown, formatPrice, formatShares, formatTime, wallSeconds } from "../format.ts";
import { type Cross, type Indicator, isCrossPending, latestAuction, useAuctionMessages } from "./auction.ts";
import { type Hours, useHours } from "./hours.ts";
import { IndicatorChart } from "./indicator-chart.tsx";

interface NextCross {
  readonly title: string;
  /** Null for a halt that has no end yet. */
  readonly time: string | null;
}

function nextCross({ halted, resumesAt, phase }: SymbolStatus, hours: Hours | null | undefined): NextCross | null {
  if (halted) return { title: "Reopening", time: resumesAt };
  if (!hours || phase === "postMarket" || phase === "closed") return null;
  if (phase === "marketHours") return { title: CROSS_TITLES.close, time: hours.marketClose };
  return { title: CROSS_TITLES.open, time: hours.marketOpen };
}

function Countdown({ title, time }: NextCross) {
  const now = useVenueClock()?.seconds;
  if (time === null || now === undefined) return <span class="muted">{title} time not set</span>;
  return (
    <span class="countdown" role="timer">
      {title} in <strong>{formatCountdown(wallSeconds(time) - now)}</strong>
    </span>
  );
}

export function ImbalanceShares({ imbalance, side }: Pick<Indicator, "imbalance" | "side">) {
  return side === null ? "None" : <span class={side}>{`${formatShares(imbalance)} ${side}`}</span>;
}

function IndicatorDetails({ indicator }: { readonly indicator: Indicator }) {
  const { paired, imbalance, side, market, lowerCollar, upperCollar } = indicator;
  const indicative = (price: string | null) => (price === null && market ? `Market ${market}` : formatPrice(price));
  const details = {
    Reference: <span class="swatch reference-price">{formatPrice(indicator.referencePrice)}</span>,
    Near: <span class="swatch near-price">{indicative(indicator.nearPrice)}</span>,
    Far: <span class="swatch far-price">{indicative(indicator.farPrice)}</span>,
    Paired: formatShares(paired),
    Imbalance: <ImbalanceShares {...indicator} />,
    ...(lowerCollar && { Collars: `${formatPrice(lowerCollar)}–${formatPrice(upperCollar)}` }),
  };
  return (
    <>
      <DescriptionList items={details} />
      <div class="pairing" aria-hidden="true">
        <span style={{ flexGrow: paired }} />
        <span class={side ?? ""} style={{ flexGrow: imbalance }} />
      </div>
    </>
  );
}

function statusText(cross: Cross | null, last: Indicator | undefined, isLive: boolean): string {
  if (cross)
    return `${CROSS_TITLES[cross.kind]}: ${formatShares(cross.quantity)} at ${formatPrice(cross.price)}, ${formatTime(cross.time)}`;
  if (last === undefined) return "";
  return isLive
    ? `${CROSS_TITLES[last.kind]} forming`
    : `${CROSS_TITLES[last.kind]}: last indicator, ${formatTime(last.time)}`;
}

export function ImbalancePanel({ status }: { readonly status: SymbolStatus }) {
  const { messages, error } = useAuctionMessages(status.symbol);
  const next = nextCross(status, useHours(status.symbol));
  const date = useVenueDate();
  const { indicators, cross } = latestAuction(messages ?? []);
  const last = indicators.at(-1);
  const isLive = cross === null && last !== undefined && isCrossPending(last, status, date);
  return (
    <Panel
      title="Imbalance"
      class={isLive ? "imbalance cross-pending" : "imbalance"}
      actions={next && <Countdown {...next} />}
    >
      {messages === undefined ? (
        <LoadingOrError error={error} />
      ) : messages.length === 0 ? (
        <Empty>No imbalance yet today. Indicators begin shortly before each cross.</Empty>
      ) : (
        <div class="auction">
          <div class="auction-details">
            <p class="cross-mark" role="status">
              {statusText(cross, last, isLive)}
            </p>
            {last && <IndicatorDetails indicator={last} />}
          </div>
          <IndicatorChart
            indicators={indicators}
            until={cross?.time ?? (isLive ? next?.time : null) ?? null}
            cross={cross}
          />
        </div>
      )}
    </Panel>
  );
}
