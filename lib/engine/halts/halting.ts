import { byTime } from "../book/book.ts";
import { nationalBest } from "../book/inside.ts";
import { withdraw } from "../book/posting.ts";
import { because } from "../cause.ts";
import type { HaltCommand } from "../commands.ts";
import { postOnlyLocks } from "../crosses/deemed-prices.ts";
import { isListedHere } from "../crosses/official-prices.ts";
import { runClosingCross } from "../crosses/opening-and-closing.ts";
import type { Cause } from "../events.ts";
import type { Market } from "../market.ts";
import { cancel } from "../orders/cancellation.ts";
import { processOrder } from "../orders/processing.ts";
import { BUY } from "../prices.ts";
import { liftBands } from "../protections/bands.ts";
import { sendToReopening } from "../routing/listing-market.ts";
import { hoursToday, isMarketOpen, timeUntil } from "../schedule/hours.ts";
import { announceStatus } from "../schedule/status.ts";
import { endMarketHours } from "../schedule/trading-day.ts";
import { after, type Instant, MINUTE } from "../time.ts";
import { collarsAfterLimit } from "./collars.ts";
import type { Halt } from "./halt.ts";
import { HALT_REASONS, type HaltReason, haltReasonOf } from "./reasons.ts";
import { beginDisplayOnly, haltIndicator } from "./resuming.ts";

const MIDPOINT_HALTED = because("halted", "4703(d)", "cancelled, as a midpoint order does not outlast a halt");
const NOT_BY_COMMAND = because(
  "invalidHalt",
  "4121(a)",
  "a market-wide halt comes from the index, and not from a halt command",
);
const NOT_AT_BAND = because("invalidHalt", "4120(a)(12)(F)", "a pause needs the NBBO to be at or beyond a price band");
const NOT_OPEN = because("invalidHalt", "4120(a)(12)", "a pause needs the symbol to be trading in market hours");
const NO_OFFERING = because(
  "invalidHalt",
  "4120(c)(8)",
  "only an IPO or a direct listing has a price or an underwriter",
);
const LISTED_ELSEWHERE = because(
  "invalidHalt",
  "4120(a)(7)",
  "only a symbol listed here can be priced here for the first time",
);

/** Rule 4120(a)(11): how long a pause of the listing market binds us. */
const LISTING_MARKET_PAUSE = 10 * MINUTE;

function refusalOf(market: Market, { reason = "news", price, underwriter }: HaltCommand): Cause | undefined {
  const { kind, code } = haltReasonOf(reason);
  if (code?.startsWith("MWC")) return NOT_BY_COMMAND;
  if (kind === "firstPricing") return isListedHere(market) ? undefined : LISTED_ELSEWHERE;
  if (price !== undefined || underwriter !== undefined) return NO_OFFERING;
  if (kind !== "pause") return undefined;
  if (isListedHere(market)) return market.state.bands?.pressed ? undefined : NOT_AT_BAND;
  return isMarketOpen(market) ? undefined : NOT_OPEN;
}

export function handleHalt(market: Market, command: HaltCommand): void {
  const refusal = refusalOf(market, command);
  const { reason = "news", price = null, underwriter = null } = command;
  if (refusal !== undefined) market.reject(command, refusal);
  else if (haltReasonOf(reason).kind !== "firstPricing") halt(market, reason);
  else halt(market, reason, { offering: { price, underwriter, expectedPrice: null } });
  // A halt in place of a late LULD closing cross leaves nothing for market hours to wait for.
  if (refusal === undefined && market.state.phase === "marketHours" && timeUntil(market, "close") <= 0)
    endMarketHours(market, runClosingCross(market));
}

/** Rule 4120(a)(12)(H): another market's LULD pause lasts until new bands come, and none come after the close. */
function latestEndOfPause(market: Market, { kind }: HaltReason): Instant {
  const { now } = market;
  return kind === "pause" ? { day: now.day, nanos: hoursToday(market).close } : after(now, LISTING_MARKET_PAUSE);
}

/** Stops trading. A pause and a market-wide halt begin their display-only period at once. */
export function halt(market: Market, reason: string, overrides: Partial<Halt> = {}): void {
  const { state } = market;
  const own = haltReasonOf(reason);
  // Rule 4753(b): only the listing market holds a cross.
  const kind = isListedHere(market) ? own.kind : "noCross";
  const { bands } = state;
  const isTimed = own.kind === "pause" || kind === "marketWide" || own === HALT_REASONS.priceMove;
  const stopped: Halt = {
    ...{
      reason,
      kind,
      code: own.code,
      period: null,
      resumesAt: null,
      extensions: 0,
      isReleasing: false,
      references: [],
    },
    collars: kind === "pause" && bands?.pressed ? collarsAfterLimit(market.rules.ticks, bands, bands.pressed) : null,
    offering: null,
    locks: state.halt?.locks ?? postOnlyLocks(market),
    nationalBid: state.halt === null ? nationalBest(market, BUY) : state.halt.nationalBid,
    ...overrides,
  };
  if (isTimed && kind === "noCross") stopped.resumesAt ??= latestEndOfPause(market, own);
  state.halt = stopped;
  market.reschedule();
  if (isTimed && kind !== "noCross") beginDisplayOnly(market, stopped);
  announceStatus(market);
  clearForHalt(market);
  haltIndicator.fire(market);
}

/** Midpoint orders go. Orders that a band held go back to their own prices for the cross (Rule 4120(a)(12)(E)(5)). */
function clearForHalt(market: Market): void {
  const orders = market.orders.all().sort(byTime);
  for (const order of orders) if (order.peg === "midpoint") cancel(market, order, MIDPOINT_HALTED);
  liftBands(market);
  sendToReopening(market);
  if (market.state.halt?.kind === "noCross") return;
  for (const order of orders) {
    if (order.open === 0 || order.notes.placement?.heldBy !== "band" || order.hasPortChoice) continue;
    withdraw(market, order);
    processOrder(market, order);
  }
}
