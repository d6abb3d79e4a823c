import type { Market } from "../../market.ts";
import { hoursToday } from "../../schedule/hours.ts";
import { HOUR, type Instant, MINUTE, type Nanos, SECOND } from "../../time.ts";
import type { EviState } from "./types.ts";

// The rule's times are counted from the 16:00 close, so that they move with an early close as every cut-off does.

/** Rule 6300(c): 16:45. The indicator quickens then too. */
export const CANCEL_DEADLINE: Nanos = 45 * MINUTE;
/** Rule 6300(b)(1)(C). */
const EXTENSION: Nanos = 2 * MINUTE;
const FROZEN_FROM_EXTENSION = 10;
export const MAX_EXTENSIONS = 30;

export function eviState({ state }: Market): EviState {
  state.evi ??= { stockHalted: false, endedOn: null, extensions: 0, finalMinutePrice: null };
  return state.evi;
}

/** Whether the cross is scheduled for today, and has been neither held nor cancelled. */
export function isPending({ listing, state, now }: Market): boolean {
  return listing.evi?.date === now.day && state.evi?.endedOn !== now.day;
}

/** Negative before the close. */
export function sinceClose(market: Market): Nanos {
  return market.now.nanos - hoursToday(market).close;
}

export function afterClose(market: Market, length: Nanos): Instant {
  return { day: market.now.day, nanos: hoursToday(market).close + length };
}

/** How long after the close the cross is due. */
export function crossDue({ state }: Market): Nanos {
  return HOUR + (state.evi?.extensions ?? 0) * EXTENSION;
}

export function areCancelsFrozen({ state }: Market): boolean {
  return (state.evi?.extensions ?? 0) >= FROZEN_FROM_EXTENSION;
}

/** Rule 6300(b)(2): the next indicator. Every deadline of the rule falls on one. */
export function nextIndicatorTime(market: Market): Instant | null {
  if (!isPending(market) || market.state.phase === "closed") return null;
  const since = sinceClose(market);
  const every = since < CANCEL_DEADLINE ? MINUTE : 15 * SECOND;
  return afterClose(market, since < 0 ? 0 : since - (since % every) + every);
}
