import type { CircuitBreakerCommand } from "../commands.ts";
import { isListedHere } from "../crosses/official-prices.ts";
import type { Market } from "../market.ts";
import { hoursToday, timeUntil } from "../schedule/hours.ts";
import { after, MINUTE } from "../time.ts";
import { collarsAround } from "./collars.ts";
import type { Halt } from "./halt.ts";
import { halt } from "./halting.ts";
import { haltReasonOf } from "./reasons.ts";

/** Rule 4121(b)(i): 15:25, or 12:25 before an early close. */
const LAST_HALT_BEFORE_CLOSE = 35 * MINUTE;
/** Rule 4121(c)(ii): how much longer we wait for another listing market to reopen. */
const LISTING_MARKET_GRACE = 15 * MINUTE;

function isReplacedByMarketWideHalt({ reason, code }: Halt): boolean {
  return haltReasonOf(reason).kind === "pause" || Boolean(code?.startsWith("MWC"));
}

/** Rule 4121(b). Each level acts once a day, so a command that comes twice does no harm. */
export function handleCircuitBreaker(market: Market, { level }: CircuitBreakerCommand): void {
  const { state, now } = market;
  const { today } = state;
  if (state.phase !== "marketHours" || timeUntil(market, "close") <= 0 || level <= today.marketWideLevel) return;
  const halts = level === 3 || timeUntil(market, "close") >= LAST_HALT_BEFORE_CLOSE;
  if (halts) today.marketWideLevel = level;
  market.announce({ type: "circuitBreaker", level, halts });
  if (!halts) return;
  const end =
    level === 3
      ? { day: now.day, nanos: hoursToday(market).end }
      : after(now, market.rules.halts.periods.marketWide.length);
  today.marketWideUntil = end;
  // A halt for the symbol's own news or offering goes on, and now cannot end before the market's.
  if (state.halt !== null && !isReplacedByMarketWideHalt(state.halt)) return;
  const reason = `marketWide${level}`;
  const reference = today.lastRecentSale ?? state.previousClose;
  if (level === 3) halt(market, reason, { resumesAt: end });
  else if (isListedHere(market))
    halt(market, reason, { collars: reference === null ? null : collarsAround(market.rules.ticks, reference) });
  else halt(market, reason, { resumesAt: after(end, LISTING_MARKET_GRACE) });
}
