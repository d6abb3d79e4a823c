import { isCrossed, midpointOf, nationalInside } from "../book/inside.ts";
import { because } from "../cause.ts";
import type { OfficialCloseCommand } from "../commands.ts";
import type { OfficialPriceSource } from "../events.ts";
import type { Market } from "../market.ts";
import { hoursToday, isMarketOpen, timeUntil } from "../schedule/hours.ts";
import type { Timer } from "../schedule/timer.ts";
import { MINUTE, SECOND } from "../time.ts";
import type { Price } from "../units.ts";

const NO_SESSION = because("marketClosed", "4754(b)(4)", "an official close is taken only during system hours");
const NO_ALTERNATE = because("tooLate", "4754(b)(7)(B)", "a contingency declared this late has no alternate exchange");

/** Rule 4754(b)(4)(A)(i) and (ii). */
const T_WAM = { from: 2 * MINUTE, until: 5 * SECOND, maxSpreadPercent: 10 };

export function isListedHere({ listing }: Market): boolean {
  return listing.listingMarket === "NASDAQ";
}

/** Rules 4752(d)(4), 4753(b)(4) and (c)(2): the first cross or trade of market hours sets it. */
export function setOfficialOpen(market: Market, price: Price, source: OfficialPriceSource): void {
  market.state.today.officialOpen = price;
  market.announce({ type: "officialPrice", kind: "open", price, source });
}

function publishClose(market: Market, price: Price, source: OfficialPriceSource): void {
  market.state.today.officialClose = price;
  market.announce({ type: "officialPrice", kind: "close", price, source });
}

type Fallback = readonly [OfficialPriceSource, Price | null];

function meanOf(total: number, count: number): Price | null {
  return count > 0 ? Math.round(total / count) : null;
}

/** Rule 4754(b)(4)(A) and (b)(7): what stands in for a closing cross, best first. */
function fallbacks(market: Market): Fallback[] {
  const { today, previousClose, halt } = market.state;
  const { contingency, fedClose, closingSales, midpoints } = today;
  const consolidated: Fallback = ["consolidatedLastSale", today.lastMarketHoursConsolidatedSale];
  const previous: Fallback = ["previousClose", previousClose];
  if (contingency !== null) {
    return [
      ["alternateExchange", fedClose],
      ["vwap", meanOf(closingSales.value, closingSales.shares)],
      consolidated,
      previous,
    ];
  }
  if (!hasTimeWeightedClose(market)) return [["lastSale", today.lastMarketHoursSale], consolidated];
  return [
    ["timeWeightedMidpoint", halt === null ? meanOf(midpoints.sum, midpoints.count) : null],
    consolidated,
    previous,
  ];
}

/** With nothing to go by, none is published and the previous close stands. */
export function setOfficialClose(market: Market, crossPrice: Price | null): void {
  const { fedClose, contingency } = market.state.today;
  const given: Fallback = ["operator", contingency === null ? fedClose : null];
  const cross: Fallback = ["cross", crossPrice];
  const found = [given, cross, ...fallbacks(market)].find(([, price]) => price !== null);
  if (found?.[1]) publishClose(market, found[1], found[0]);
}

/** The close of the listing market or of the alternate exchange, or a correction. It waits for the close if need be. */
export function handleOfficialClose(market: Market, command: OfficialCloseCommand): void {
  const { today, phase } = market.state;
  if (phase === "closed") market.reject(command, NO_SESSION);
  else if (today.contingency === "late") market.reject(command, NO_ALTERNATE);
  else if (phase !== "postMarket") today.fedClose = command.price;
  else publishClose(market, command.price, today.contingency === null ? "operator" : "alternateExchange");
}

function hasTimeWeightedClose(market: Market): boolean {
  return (
    market.listing.securityType === "etp" && isListedHere(market) && market.rules.closing.hasTimeWeightedClose === true
  );
}

/** Looks at the NBBO each second. */
export const midpointSampling: Timer = {
  due(market) {
    if (!hasTimeWeightedClose(market) || !isMarketOpen(market) || timeUntil(market, "close") <= T_WAM.until)
      return null;
    const { day, nanos } = market.now;
    return { day, nanos: Math.max(hoursToday(market).close - T_WAM.from, nanos - (nanos % SECOND) + SECOND) };
  },
  fire(market) {
    const inside = nationalInside(market);
    const midpoint = isCrossed(inside) ? null : midpointOf(inside);
    if (midpoint === null || ((inside.ask ?? 0) - (inside.bid ?? 0)) * 100 > midpoint * T_WAM.maxSpreadPercent) return;
    market.state.today.midpoints.sum += midpoint;
    market.state.today.midpoints.count += 1;
  },
};
