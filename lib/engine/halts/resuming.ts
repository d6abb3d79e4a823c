import { because } from "../cause.ts";
import type { ResumeCommand } from "../commands.ts";
import { executeCross } from "../crosses/execution.ts";
import { explainCross } from "../crosses/explanation.ts";
import {
  type HaltCross,
  haltCrossOf,
  hasOrderImbalance,
  indicatorOf,
  isPausedIntoClose,
  LULD_CLOSE_WITHIN,
} from "../crosses/halt-cross.ts";
import type { Market } from "../market.ts";
import { restoreBands } from "../protections/bands.ts";
import { randomBelow } from "../random.ts";
import { followListingQuote, resumeReturnedOrders, runListingAuction } from "../routing/listing-market.ts";
import type { DisplayOnly } from "../rulebooks/rulebook.ts";
import { hoursToday, isTradingPhase } from "../schedule/hours.ts";
import { announceStatus } from "../schedule/status.ts";
import type { Timer } from "../schedule/timer.ts";
import { wakeOrders } from "../schedule/wake-up.ts";
import { after, elapsed, type Instant, isBefore, MILLISECOND, type Nanos } from "../time.ts";
import { collarImbalanceSide, widened } from "./collars.ts";
import type { Halt } from "./halt.ts";
import { haltReasonOf } from "./reasons.ts";

const NOT_HALTED = because("notHalted", "4120(c)(7)", "the symbol is not halted");
const ALREADY_RESUMING = because("alreadyResuming", "4120(c)(7)", "the display-only period has already begun");
const FOR_THE_DAY = because("haltedForTheDay", "4121(b)(ii)", "a Level 3 decline has halted the market for the day");
export const MARKET_HALTED = because("halted", "4121(a)", "the whole market is halted");
const AWAITS_CLOSE = because("alreadyResuming", "4120(c)(10)(D)", "this pause ends in the LULD closing cross");

function periodsOf({ rules }: Market, { kind }: Halt): DisplayOnly {
  return rules.halts.periods[kind === "noCross" ? "regular" : kind];
}

/** A pause that would reach 15:50 lasts to the close. A period that would outlast the day is held again the next. */
function endOfPeriod(market: Market, halt: Halt, length: Nanos): Instant {
  const { calendar, now } = market;
  const end = after(now, length);
  const close = { day: now.day, nanos: hoursToday(market).close };
  if (halt.kind === "pause" && elapsed(end, close) <= LULD_CLOSE_WITHIN) return close;
  if (isTradingPhase(market) && end.day === now.day && calendar.phaseAt(end) !== "closed") return end;
  return after(calendar.nextBoundary(now, ["trading"]), periodsOf(market, halt).length);
}

export function beginDisplayOnly(market: Market, halt: Halt): void {
  halt.period = "displayOnly";
  halt.resumesAt = endOfPeriod(market, halt, periodsOf(market, halt).length);
}

/** Ends the halt, with its cross if it has one. */
export function endHalt(market: Market, halt: Halt): void {
  const cross = halt.kind === "noCross" ? null : haltCrossOf(market, halt);
  if (cross?.chosen?.executed) explainCross(market, cross.kind, cross.curves, cross.search);
  const price = cross && executeCross(market, cross.kind, cross.interest, cross.chosen);
  market.state.halt = null;
  market.reschedule();
  announceStatus(market);
  restoreBands(market, price ?? halt.collars?.reference ?? null);
  wakeOrders(market);
  resumeReturnedOrders(market, runListingAuction(market, "reopen"));
  followListingQuote(market);
}

/** The end of a market-wide halt, while one runs. No symbol trades before it, whatever else halted it. */
export function marketWideEnd({ state, now }: Market): Instant | null {
  const end = state.today.marketWideUntil;
  return end !== null && isBefore(now, end) ? end : null;
}

export function resumeTrading(market: Market, command: ResumeCommand): void {
  const { halt, today } = market.state;
  market.reschedule();
  if (halt === null) market.reject(command, NOT_HALTED);
  else if (today.marketWideLevel === 3 && market.state.phase !== "closed") market.reject(command, FOR_THE_DAY);
  else if (isPausedIntoClose(market)) market.reject(command, AWAITS_CLOSE);
  else if (command.force && marketWideEnd(market) !== null) market.reject(command, MARKET_HALTED);
  else if (command.force && isTradingPhase(market)) endHalt(market, halt);
  else if (halt.kind === "noCross") endHaltWhenAllowed(market, halt);
  else if (halt.period !== null) market.reject(command, ALREADY_RESUMING);
  else {
    halt.code = haltReasonOf(halt.reason).resumeCode;
    beginDisplayOnly(market, halt);
    announceStatus(market);
    haltIndicator.fire(market);
  }
}

function endHaltWhenAllowed(market: Market, halt: Halt): void {
  const end = marketWideEnd(market);
  if (end === null) endHalt(market, halt);
  else waitUntil(market, halt, end);
}

function waitUntil(market: Market, halt: Halt, resumesAt: Instant | null): void {
  halt.resumesAt = resumesAt;
  announceStatus(market);
}

/** True if the period was extended, with the collar widened on the side that presses on it. */
function extend(market: Market, halt: Halt, cross: HaltCross): boolean {
  const { extension, maxExtensions, hasCollars } = periodsOf(market, halt);
  const side = hasCollars ? collarImbalanceSide(halt.collars, cross) : null;
  const hasImbalance = hasCollars
    ? side !== null
    : publishesIndicator(market) && hasOrderImbalance(market, halt, cross);
  if (!hasImbalance || halt.extensions >= maxExtensions) return false;
  if (side !== null && halt.collars !== null) halt.collars = widened(market.rules.ticks, halt.collars, side);
  halt.extensions += 1;
  halt.period = "extended";
  if (halt.offering !== null) halt.code = "IPOE";
  waitUntil(market, halt, endOfPeriod(market, halt, extension));
  return true;
}

/** Rules 4120(c)(7)(B), (8)(A) and (10)(B), and 4121(d)(2). */
export const displayOnlyEnd: Timer = {
  due: (market) => market.state.halt?.resumesAt ?? null,
  fire(market) {
    const { halt } = market.state;
    if (!halt?.resumesAt || isBefore(market.now, halt.resumesAt)) return;
    const { hasPreLaunch } = periodsOf(market, halt);
    const { maxRandomDelay } = market.rules.halts;
    if (!isTradingPhase(market)) halt.isReleasing = false;
    if (halt.kind === "noCross" || halt.isReleasing) endHaltWhenAllowed(market, halt);
    else if (!isTradingPhase(market)) waitUntil(market, halt, endOfPeriod(market, halt, 0));
    else if (hasPreLaunch) {
      halt.period = "preLaunch";
      waitUntil(market, halt, null);
    } else if (extend(market, halt, haltCrossOf(market, halt))) return;
    else if (maxRandomDelay === 0) endHaltWhenAllowed(market, halt);
    else {
      // The delay is not announced: it is there so that nobody can time the cross.
      halt.isReleasing = true;
      halt.resumesAt = after(market.now, (1 + randomBelow(market.state, maxRandomDelay / MILLISECOND)) * MILLISECOND);
    }
  },
};

function publishesIndicator(market: Market): boolean {
  const { continuous, reopening: waiting, closing } = market.books;
  const hasInterest = !continuous.isEmpty || !waiting.isEmpty || (isPausedIntoClose(market) && !closing.isEmpty);
  return Boolean(market.state.halt?.period) && isTradingPhase(market) && hasInterest;
}

/** Rules 4120(c)(10)(C) and 4121(d)(3): from the second extension, the first moment without an imbalance ends it. */
function mayEndEarly(market: Market, halt: Halt): boolean {
  return periodsOf(market, halt).hasCollars === true && halt.extensions >= 2 && !isPausedIntoClose(market);
}

/** Rule 4753(b)(1). */
export const haltIndicator: Timer = {
  due(market) {
    const { halt } = market.state;
    if (halt === null || !(publishesIndicator(market) || (mayEndEarly(market, halt) && isTradingPhase(market))))
      return null;
    const { indicatorEvery } = market.rules.halts;
    const alignedTo =
      halt.resumesAt === null || halt.isReleasing ? { day: market.now.day + 1, nanos: 0 } : halt.resumesAt;
    return after(market.now, elapsed(market.now, alignedTo) % indicatorEvery || indicatorEvery);
  },
  fire(market) {
    const { halt } = market.state;
    if (!halt?.period || !isTradingPhase(market)) return;
    const cross = haltCrossOf(market, halt);
    if (mayEndEarly(market, halt) && collarImbalanceSide(halt.collars, cross) === null) endHalt(market, halt);
    if (!publishesIndicator(market)) return;
    const imbalance = indicatorOf(cross);
    halt.references = [...halt.references.slice(-3), imbalance.referencePrice];
    const { collars } = halt;
    const auction = collars &&
      cross.kind === "halt" && {
        auctionPrice: collars.reference,
        lowerCollar: collars.lower,
        upperCollar: collars.upper,
      };
    market.announce({ type: "imbalance", kind: cross.kind, ...imbalance, ...auction });
  },
};
