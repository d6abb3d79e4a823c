import type { Services } from "../../../core/services.ts";
import { IF_ABSENT, type Key, sortable, Table } from "../../../core/store/table.ts";
import type { EngineEvent } from "../../../engine/events.ts";
import { after, type Instant, isBefore, MINUTE } from "../../../engine/time.ts";
import { formatPrice } from "../../../engine/units.ts";
import { formatAmount } from "../../../protocol/amounts.ts";
import { formatInstant, toEpochMillis } from "../../../protocol/eastern.ts";
import type { MemberFill } from "../exposure/symbol-exposure.ts";
import { inDollars } from "../money.ts";
import { giveNotice, shortDigest } from "../notices.ts";
import type { Decision, TradeReview } from "../types.ts";

interface ReviewItem extends Key {
  readonly format: 1;
  readonly trade: Omit<TradeReview, "decision" | "byDefault">;
  readonly until: Instant;
  readonly fallback: Decision;
  readonly decision?: Decision;
}

export interface LargeTrade {
  readonly event: EngineEvent;
  readonly fill: MemberFill;
  readonly limit: TradeReview["limit"];
}

/** Rule 6120(b)(2) and (6). */
const REVIEW_TIME = 15 * MINUTE;
const RULES = { sizeableLimit: "6120(b)(2)", singleTradeLimit: "6120(b)(6)" };

function tableOf(services: Services): Table<ReviewItem> {
  return new Table(services, "venue");
}

function partitionOf(mpid: string): string {
  return `tradeReview#${mpid}`;
}

function viewOf({ trade, until, fallback, decision }: ReviewItem, now: Instant): TradeReview {
  const byDefault = decision === undefined && !isBefore(now, until);
  return { ...trade, decision: decision ?? (byDefault ? fallback : null), byDefault };
}

export async function holdForReview(services: Services, mpid: string, large: LargeTrade, fallback: Decision) {
  const { event, fill, limit } = large;
  const { symbol, seq, at } = event;
  const { clientOrderId, price, quantity } = fill;
  const side = fill.side === "buy" ? "buy" : "sell";
  const reviewId = `${sortable(Math.floor(toEpochMillis(at)))}-${shortDigest([mpid, symbol, seq, side], 12)}`;
  const until = after(at, REVIEW_TIME);
  const trade: ReviewItem["trade"] = {
    ...{ reviewId, mpid, symbol, clientOrderId, quantity, limit },
    side,
    price: formatPrice(price),
    value: formatAmount(price * quantity),
    time: formatInstant(at),
    decideBy: formatInstant(until),
  };
  await tableOf(services).put({ pk: partitionOf(mpid), sk: reviewId, format: 1, trade, until, fallback }, IF_ABSENT);
  const what = `A ${side === "buy" ? "purchase" : "sale"} of ${symbol} for ${inDollars(price * quantity)}`;
  const message = `${what} awaits the clearing firm's review`;
  await giveNotice(services, mpid, reviewId, at, { kind: "tradeForReview", rule: RULES[limit], message, reviewId });
}

/** Newest first. */
export async function readReviews(
  services: Services,
  mpid: string,
  page: { readonly after?: string; readonly limit: number },
  now: Instant,
): Promise<{ reviews: TradeReview[]; next: string | null }> {
  const { items, next } = await tableOf(services).page({ pk: partitionOf(mpid), descending: true, ...page });
  return { reviews: items.map((item) => viewOf(item, now)), next: next ?? null };
}

/** Returns the review after the attempt. An earlier decision holds, and so does the default once time is up. */
export async function decideReview(
  services: Services,
  mpid: string,
  reviewId: string,
  decision: Decision,
  now: Instant,
): Promise<TradeReview | undefined> {
  const item = await tableOf(services).get({ pk: partitionOf(mpid), sk: reviewId });
  if (item === undefined) return undefined;
  const review = viewOf(item, now);
  if (review.decision === null) {
    await tableOf(services).put({ ...item, decision }, [{ absent: "decision" }]);
    return decideReview(services, mpid, reviewId, decision, now);
  }
  if (item.decision !== decision) return review;
  const message = `The clearing firm has ${decision === "accept" ? "accepted" : "declined"} a trade in ${review.symbol}`;
  const text = { kind: "tradeReviewed", rule: RULES[review.limit], message, reviewId } as const;
  await giveNotice(services, mpid, `decided/${reviewId}`, now, text);
  return review;
}
