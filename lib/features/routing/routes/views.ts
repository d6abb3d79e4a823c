import { mapConcurrently } from "../../../core/platform/concurrency.ts";
import type { Services } from "../../../core/services.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import type { Instant } from "../../../engine/time.ts";
import { formatPrice } from "../../../engine/units.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { readLeg, readOpenLegs, type TrackedLeg } from "../legs.ts";
import type { Link, SymbolQuote } from "../link.ts";
import { allLinks } from "../link-records.ts";
import { readLinkStatus } from "../polling/link-status.ts";
import { isOverdue } from "../route-tracking.ts";
import { readSymbolState } from "../symbol-state.ts";
import type { LinkView, OrderAway, StandingQuote } from "../types.ts";

const READS_AT_ONCE = 25;

function quoteView({ symbol, bid, bidSize, ask, askSize }: SymbolQuote): StandingQuote {
  return {
    symbol,
    ...(bid !== null && { bid: formatPrice(bid), bidSize }),
    ...(ask !== null && { ask: formatPrice(ask), askSize }),
  };
}

/** Copies each field by name, so that the link's key cannot leak. */
export async function linkView(services: Services, link: Link): Promise<LinkView> {
  const { name, symbols, dark } = link;
  const status = await readLinkStatus(services, name);
  const ignored = await mapConcurrently(symbols, READS_AT_ONCE, async (symbol) => {
    const { markets } = (await readSymbolState(services, symbol)).away;
    return markets.some(({ venue, selfHelp }) => venue === name && selfHelp) ? [symbol] : [];
  });
  const checkedAt = status ? new Date(status.epochMillis).toISOString() : null;
  const common = { name, symbols, dark, selfHelp: ignored.flat(), checkedAt, fault: status?.fault ?? null };
  if (link.kind === "crossbook") return { ...common, kind: link.kind, url: link.url };
  const { kind, delayMillis, failure } = link;
  return { ...common, kind, quotes: link.quotes.map(quoteView), delayMillis, failure };
}

function statusOf(leg: TrackedLeg, now: Instant): OrderAway["status"] {
  if (isOverdue(leg, now)) return "overdue";
  if (leg.isRecalled) return "recalled";
  if (leg.sending === undefined) return "waiting";
  return leg.executed === undefined ? "sent" : "working";
}

function legView(leg: TrackedLeg, now: Instant): OrderAway {
  const { symbol, routeId, venue, mpid, clientOrderId, side, instruction, price, quantity, at } = leg.routed;
  return {
    ...{ symbol, routeId, venue, mpid, clientOrderId, side, instruction, quantity },
    price: price === null ? null : formatPrice(price),
    executedQuantity: leg.executed ?? 0,
    status: statusOf(leg, now),
    routedAt: formatInstant(at),
    awayOrderId: leg.sending?.clientOrderId ?? null,
  };
}

/** Up to `limit` for each link. */
export async function readOrdersAway(
  services: Services,
  limit: number,
): Promise<{ orders: OrderAway[]; more: boolean }> {
  const [links, now] = await Promise.all([allLinks(services), venueNow(services)]);
  const lists = await mapConcurrently(links, READS_AT_ONCE, ({ name }) => readOpenLegs(services, name, limit + 1));
  const ids = lists.flatMap((list) => list.slice(0, limit));
  const legs = await mapConcurrently(ids, READS_AT_ONCE, (name) => readLeg(services, name));
  const orders = legs.flatMap((leg) => (leg === undefined || leg.isEnded ? [] : legView(leg, now)));
  return { orders, more: lists.some((list) => list.length > limit) };
}
