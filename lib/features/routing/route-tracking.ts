// Sends each leg to its linked market, and follows it until the market's final answer.

import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import { isImmediate } from "../../engine/routing/route-state.ts";
import { type Instant, isBefore } from "../../engine/time.ts";
import { changeLeg, closeLeg, type LegId, readLeg, type TrackedLeg } from "./legs.ts";
import type { Link } from "./link.ts";
import { findLink } from "./link-records.ts";
import { marketOf } from "./markets/market-of.ts";
import { type AwayOrder, MARKET_TIMEOUT_MILLIS, MarketError } from "./markets/other-market.ts";
import { reportProgress, UNEXECUTED } from "./route-reports.ts";

/** By then a request has arrived or never will: neither our function nor a venue's API runs over 30 seconds. */
const MAX_IN_FLIGHT_MILLIS = 90_000;

/** A market may refuse a cancel for minutes, as it does before a cross. */
const CANCEL_RETRY_MILLIS = 5_000;

/** Whether the engine has stopped waiting. An order that rests away meets its deadline once it is acknowledged. */
export function isOverdue({ routed, executed }: TrackedLeg, now: Instant): boolean {
  const isAwaited = isImmediate(routed) || executed === undefined;
  return isAwaited && routed.answerBy !== null && !isBefore(now, routed.answerBy);
}

function orderOf({ routed }: TrackedLeg, clientOrderId: string): AwayOrder {
  const { symbol, side, instruction, price, quantity, iso } = routed;
  return { symbol, side, instruction, price, quantity, iso, clientOrderId };
}

/** Takes a leg one step towards its final answer. Any number of these may run at once, or stop at any point. */
export async function advanceLeg(services: Services, id: LegId): Promise<void> {
  const leg = await readLeg(services, id);
  if (leg === undefined) return;
  if (leg.isEnded) return closeLeg(services, leg);
  if (leg.isVoid) return reportProgress(services, leg, UNEXECUTED);
  const link = await findLink(services, leg.routed.venue);
  const isWanted = !leg.isRecalled && !isOverdue(leg, await venueNow(services));
  try {
    if (leg.sending !== undefined) await (link && followUp(services, link, leg, leg.sending, isWanted));
    else if (isWanted && link?.symbols.includes(id.symbol)) await send(services, link, leg);
    else await returnShares(services, leg);
  } catch (error) {
    if (!(error instanceof MarketError)) throw error;
    services.logger.debug("A linked market has not answered for an order", { ...id, fault: error.message });
  }
}

/** Returns the shares to the engine. If another attempt to send them has begun, does nothing and returns false. */
async function returnShares(services: Services, { routed, sending }: TrackedLeg): Promise<boolean> {
  const voided = await changeLeg(services, routed, (current) =>
    current.sending?.attempts === sending?.attempts ? { isVoid: true } : undefined,
  );
  if (voided !== undefined) await reportProgress(services, voided, UNEXECUTED);
  return voided !== undefined;
}

async function send(services: Services, link: Link, before: TrackedLeg): Promise<void> {
  const { symbol, routeId } = before.routed;
  const { clientOrderId = `${link.tag}-${routeId}`, attempts = 0 } = before.sending ?? {};
  const sending = { clientOrderId, attempts: attempts + 1, epochMillis: services.epochMillis() };
  const leg = await changeLeg(services, before.routed, (current) =>
    current.isRecalled || current.isVoid || (current.sending?.attempts ?? 0) !== attempts ? undefined : { sending },
  );
  if (leg === undefined) return;
  try {
    const progress = await marketOf(services, link).send(orderOf(leg, clientOrderId));
    await reportProgress(services, { ...leg, executed: undefined }, progress);
  } catch (error) {
    if (!(error instanceof MarketError) || error.kind === "unanswered") throw error;
    services.logger.warn("A linked market did not take an order", { symbol, routeId, fault: error.message });
    // This request had no effect, but an earlier one still may.
    if (attempts === 0 && (await returnShares(services, leg))) return;
    if (error.kind === "refused") await changeLeg(services, leg.routed, () => ({ isRecalled: true }));
  }
}

async function followUp(
  services: Services,
  link: Link,
  leg: TrackedLeg,
  sending: NonNullable<TrackedLeg["sending"]>,
  isWanted: boolean,
): Promise<void> {
  const market = marketOf(services, link);
  const order = orderOf(leg, sending.clientOrderId);
  const now = services.epochMillis();
  const cancels = !isWanted && now - (leg.cancelEpochMillis ?? 0) >= CANCEL_RETRY_MILLIS;
  if (cancels) {
    await market.cancel(order);
    await changeLeg(services, leg.routed, () => ({ cancelEpochMillis: now }));
  }
  const progress = await market.find(order, leg.executed ?? 0);
  if (progress !== undefined) return reportProgress(services, leg, progress);
  // The market has acknowledged the order before, so "not found" cannot mean that it never arrived.
  if (leg.executed !== undefined) return;
  const sinceSending = now - sending.epochMillis;
  if (isWanted && sinceSending >= MARKET_TIMEOUT_MILLIS) await send(services, link, leg);
  // The cancel has passed through the market's queue, so the order is not waiting there either.
  else if (cancels && sinceSending >= MAX_IN_FLIGHT_MILLIS) await returnShares(services, leg);
}
