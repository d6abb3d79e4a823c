import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import { isImmediate } from "../../engine/routing/route-state.ts";
import { type Instant, isBefore } from "../../engine/time.ts";
import { changeLeg, closeLeg, type Leg, type LegName, readLeg } from "./legs.ts";
import type { Link } from "./link.ts";
import { findLink } from "./link-records.ts";
import { marketOf } from "./markets/market-of.ts";
import { type AwayOrder, MarketFault, TIMEOUT_MILLIS } from "./markets/other-market.ts";
import { report, UNEXECUTED } from "./reports.ts";

/** By then a request has arrived or never will: neither our function nor a venue's API runs for more than 30 seconds. */
const DOUBT_MILLIS = 90_000;

/** A market may refuse a cancel for minutes, as it does before a cross. */
const CANCEL_PAUSE_MILLIS = 5_000;

/** The engine waits no longer. An order that rests away has met its deadline once it is acknowledged. */
export function isOverdue({ routed, executed }: Leg, now: Instant): boolean {
  const isAwaited = isImmediate(routed) || executed === undefined;
  return isAwaited && routed.answerBy !== null && !isBefore(now, routed.answerBy);
}

function orderOf({ routed }: Leg, clientOrderId: string): AwayOrder {
  const { symbol, side, instruction, price, quantity, iso } = routed;
  return { symbol, side, instruction, price, quantity, iso, clientOrderId };
}

/** Takes a leg one step towards its final answer. Any number of these may run at once, or stop at any point. */
export async function advanceLeg(services: Services, name: LegName): Promise<void> {
  const leg = await readLeg(services, name);
  if (leg === undefined) return;
  if (leg.isEnded) return closeLeg(services, leg);
  if (leg.isVoid) return report(services, leg, UNEXECUTED);
  const link = await findLink(services, leg.routed.venue);
  const isWanted = !leg.isRecalled && !isOverdue(leg, await venueNow(services));
  try {
    if (leg.sending !== undefined) await (link && followUp(services, link, leg, leg.sending, isWanted));
    else if (isWanted && link?.symbols.includes(name.symbol)) await send(services, link, leg);
    else await giveBack(services, leg);
  } catch (error) {
    if (!(error instanceof MarketFault)) throw error;
    services.logger.debug("A linked market has not answered for an order", { ...name, fault: error.message });
  }
}

/** Returns the shares to the engine, unless another attempt to send them has begun. False if one has. */
async function giveBack(services: Services, { routed, sending }: Leg): Promise<boolean> {
  const voided = await changeLeg(services, routed, (now) =>
    now.sending?.attempts === sending?.attempts ? { isVoid: true } : undefined,
  );
  if (voided !== undefined) await report(services, voided, UNEXECUTED);
  return voided !== undefined;
}

async function send(services: Services, link: Link, before: Leg): Promise<void> {
  const { symbol, routeId } = before.routed;
  const { clientOrderId = `${link.tag}-${routeId}`, attempts = 0 } = before.sending ?? {};
  const sending = { clientOrderId, attempts: attempts + 1, epochMillis: services.epochMillis() };
  const leg = await changeLeg(services, before.routed, (now) =>
    now.isRecalled || now.isVoid || (now.sending?.attempts ?? 0) !== attempts ? undefined : { sending },
  );
  if (leg === undefined) return;
  try {
    const progress = await marketOf(services, link).send(orderOf(leg, clientOrderId));
    await report(services, { ...leg, executed: undefined }, progress);
  } catch (error) {
    if (!(error instanceof MarketFault) || error.kind === "unanswered") throw error;
    services.logger.warn("A linked market did not take an order", { symbol, routeId, fault: error.message });
    // This request took no effect, but an earlier one may yet.
    if (attempts === 0 && (await giveBack(services, leg))) return;
    if (error.kind === "refused") await changeLeg(services, leg.routed, () => ({ isRecalled: true }));
  }
}

async function followUp(
  services: Services,
  link: Link,
  leg: Leg,
  sending: NonNullable<Leg["sending"]>,
  isWanted: boolean,
): Promise<void> {
  const market = marketOf(services, link);
  const order = orderOf(leg, sending.clientOrderId);
  const now = services.epochMillis();
  const cancels = !isWanted && now - (leg.cancelEpochMillis ?? 0) >= CANCEL_PAUSE_MILLIS;
  if (cancels) {
    await market.cancel(order);
    await changeLeg(services, leg.routed, () => ({ cancelEpochMillis: now }));
  }
  const progress = await market.find(order, leg.executed ?? 0);
  if (progress !== undefined) return report(services, leg, progress);
  // A market that has once answered for the order cannot take that back.
  if (leg.executed !== undefined) return;
  const sinceSending = now - sending.epochMillis;
  if (isWanted && sinceSending >= TIMEOUT_MILLIS) await send(services, link, leg);
  // The cancel has passed through the market's queue, so the order is not waiting there either.
  else if (cancels && sinceSending >= DOUBT_MILLIS) await giveBack(services, leg);
}
