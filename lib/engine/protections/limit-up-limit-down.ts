import { nationalBest } from "../book/inside.ts";
import { because } from "../cause.ts";
import type { BandsCommand } from "../commands.ts";
import { isListedHere } from "../crosses/official-prices.ts";
import type { BuyOrSell, LimitState } from "../events.ts";
import { halt } from "../halts/halting.ts";
import { haltReasonOf } from "../halts/reasons.ts";
import { endHalt, marketWideEnd } from "../halts/resuming.ts";
import type { Market } from "../market.ts";
import { priceRefusal } from "../orders/checks.ts";
import { BUY, SELL } from "../prices.ts";
import { hoursToday, isMarketOpen } from "../schedule/hours.ts";
import type { Timer } from "../schedule/timer.ts";
import { PENNIES } from "../ticks.ts";
import { type Nanos, SECOND } from "../time.ts";
import { type Bands, bandsAround, DOUBLED_BEFORE_CLOSE, isInPlan, setBands, setReference } from "./bands.ts";
import { leavesAt, meanNow, whenMean } from "./recent-sales.ts";

const RULE = "4120(a)(12)";
const NOT_IN_PLAN = because("notInPlan", RULE, "the symbol is not under the Limit Up-Limit Down Plan");
const OUTSIDE_HOURS = because("outsideHours", RULE, "price bands stand only in market hours");
const INVERTED = because("invalidPriceBand", RULE, "the lower band must be below the upper");

function isAtLimit({ state }: Bands): boolean {
  return state === "limitUp" || state === "limitDown";
}

function movesReference({ rules }: Market, { reference }: Bands, mean: number): boolean {
  return reference !== null && Math.abs(mean - reference) * 100 >= reference * rules.priceBands.referenceMovePercent;
}

function standsUntil({ rules }: Market, { since }: Bands): Nanos {
  return since + rules.priceBands.referenceSeconds * SECOND;
}

/** Moves the bands if the mean of the last five minutes asks for it. They stand still in a limit state. */
export function updateReferencePrice(market: Market): void {
  const { bands, today } = market.state;
  const { day, nanos } = market.now;
  if (today.fedBands !== null || !isMarketOpen(market) || !isInPlan(market) || (bands !== null && isAtLimit(bands)))
    return;
  const oldest = today.recentSales[0];
  if (bands === null) {
    if (oldest !== undefined) setReference(market, Math.round(oldest[2] / oldest[1]));
    return;
  }
  const stands = standsUntil(market, bands);
  const mean = nanos >= stands ? meanNow(today.recentSales, nanos) : null;
  if (mean !== null && movesReference(market, bands, mean)) setReference(market, Math.round(mean));
  else if (oldest !== undefined)
    market.wakeBy({ day, nanos: Math.max(nanos, nanos < stands ? stands : leavesAt(oldest)) });
}

function stateOf(market: Market, { lower, upper }: Bands): [LimitState, BuyOrSell | null] {
  const bid = nationalBest(market, BUY);
  const ask = nationalBest(market, SELL);
  if (bid === upper && (ask === null || ask >= bid)) return LIMIT_UP;
  if (ask === lower && (bid === null || bid <= ask)) return LIMIT_DOWN;
  return bid !== null && bid < lower ? STRADDLE_DOWN : ask !== null && ask > upper ? STRADDLE_UP : NORMAL;
}

const LIMIT_UP: [LimitState, BuyOrSell] = ["limitUp", "buy"];
const LIMIT_DOWN: [LimitState, BuyOrSell] = ["limitDown", "sell"];
const STRADDLE_UP: [LimitState, BuyOrSell] = ["straddle", "buy"];
const STRADDLE_DOWN: [LimitState, BuyOrSell] = ["straddle", "sell"];
const NORMAL: [LimitState, null] = ["normal", null];

/** True if the bands have moved, as they may when a limit state ends. */
export function updateLimitState(market: Market): boolean {
  const { bands } = market.state;
  if (bands === null) return false;
  const found = stateOf(market, bands);
  bands.pressed = found[1];
  if (found[0] === bands.state) return false;
  bands.state = found[0];
  bands.stateSince = market.now.nanos;
  market.reschedule();
  market.announce({ type: "limitState", state: bands.state });
  updateBands(market);
  return market.state.bands !== bands;
}

function updateBands(market: Market): void {
  updateReferencePrice(market);
  const { bands, today } = market.state;
  if (bands === null || bands.reference === null || today.fedBands !== null || isAtLimit(bands)) return;
  const { lower, upper } = bandsAround(market, bands.reference);
  if (lower !== bands.lower || upper !== bands.upper) setBands(market, bands.reference, lower, upper, bands.since);
}

function nextReferenceMove(market: Market, bands: Bands): Nanos | undefined {
  const from = Math.max(market.now.nanos + 1, standsUntil(market, bands));
  return whenMean(market.state.today.recentSales, from, (mean) => movesReference(market, bands, mean));
}

/** A limit state that lasts becomes a pause, if we are the listing market. Otherwise the bands follow the clock. */
export const bandTimer: Timer = {
  due(market) {
    const { bands, today } = market.state;
    const { day, nanos } = market.now;
    if (bands === null) return null;
    if (isAtLimit(bands)) return isListedHere(market) ? { day, nanos: pauseTime(market, bands) } : null;
    if (today.fedBands !== null) return null;
    const times = [hoursToday(market).close - DOUBLED_BEFORE_CLOSE, nextReferenceMove(market, bands) ?? 0].filter(
      (time) => time > nanos,
    );
    return times.length === 0 ? null : { day, nanos: Math.min(...times) };
  },
  fire(market) {
    const { bands } = market.state;
    if (bands === null || !isAtLimit(bands)) updateBands(market);
    else if (isListedHere(market) && market.now.nanos >= pauseTime(market, bands)) halt(market, "volatility");
  },
};

function pauseTime({ rules }: Market, { stateSince }: Bands): Nanos {
  return stateSince + rules.priceBands.limitStateSeconds * SECOND;
}

/** Bands from outside replace our own for the day, and end a pause that another market called (Rule 4120(a)(12)(H)). */
export function handleBands(market: Market, command: BandsCommand): void {
  const { state } = market;
  const { referencePrice: reference = null } = command;
  // They come in cents. Where the ticks are wider, the last tick within each stands for it (Rule 4770(d)(1)).
  const [lower, upper] = [market.rules.ticks.up(command.lower), market.rules.ticks.down(command.upper)];
  const hours = state.phase === "marketHours" ? undefined : OUTSIDE_HOURS;
  const refusal = isInPlan(market)
    ? (hours ?? priceRefusal(PENNIES, command.lower) ?? priceRefusal(PENNIES, command.upper))
    : NOT_IN_PLAN;
  if (refusal !== undefined || lower >= upper) {
    market.reject(command, refusal ?? INVERTED);
    return;
  }
  state.today.fedBands = { reference, lower, upper };
  if (state.halt === null) setBands(market, reference, lower, upper, market.now.nanos);
  else if (
    state.halt.kind === "noCross" &&
    haltReasonOf(state.halt.reason).kind === "pause" &&
    marketWideEnd(market) === null
  )
    endHalt(market, state.halt);
}
