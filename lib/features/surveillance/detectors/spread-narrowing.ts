import type {
  AwayFillEvent,
  AwayQuoteEvent,
  BuyOrSell,
  CancelledEvent,
  DisplayedEvent,
  EngineEvent,
  TradeEvent,
} from "../../../engine/events.ts";
import { isBetterPrice, oppositeSide } from "../../../engine/prices.ts";
import { elapsed } from "../../../engine/time.ts";
import { formatPrice, type Price } from "../../../engine/units.ts";
import { groupDigits } from "../../../formats/text/counts.ts";
import type { Finding } from "../alert.ts";
import type { MarketContext, RecentOrder } from "./market-context.ts";
import { NARROWING } from "./thresholds.ts";

/** An order that was displayed inside the NBBO. */
interface Narrowing {
  readonly entry: RecentOrder["entry"];
  readonly shown: DisplayedEvent;
  readonly bid: Price;
  readonly ask: Price;
  /** The quote with which each other market joined it. */
  readonly joinedAway: AwayQuoteEvent[];
  cancel?: CancelledEvent;
}

export interface NarrowingState {
  /** Oldest first. */
  readonly narrowings: Narrowing[];
}

/** An order's execution against whatever rested on `side`. */
interface ContraExecution {
  readonly execution: TradeEvent | AwayFillEvent;
  readonly orderId: number;
  readonly side: BuyOrSell;
  readonly against: string;
  /** The event that brought the resting side to its price, if it is known. */
  joining(narrowing: Narrowing): EngineEvent | undefined;
}

/** Rule 2170(a)(i)(b), Type 2: an order narrows the spread, another joins it, and the first party trades with that. */
export function detectNarrowing(
  { narrowings }: NarrowingState,
  context: MarketContext,
  event: EngineEvent,
): Finding | undefined {
  while (narrowings[0] && elapsed(narrowings[0].shown.at, event.at) > NARROWING.executedWithin) narrowings.shift();
  if (event.type === "displayed") recordDisplay(narrowings, context, event);
  else if (event.type === "awayQuote") for (const narrowing of narrowings) recordAwayQuote(narrowing, context, event);
  else if (event.type === "cancelled" && event.openQuantity === 0) {
    const narrowing = narrowings.findLast(({ entry }) => entry.orderId === event.orderId);
    if (narrowing) narrowing.cancel = event;
  } else if (event.type === "trade" || event.type === "awayFill") {
    const contraExecution = event.type === "trade" ? executionHere(context, event) : executionAway(event);
    return contraExecution && matchNarrowing(narrowings, context, contraExecution);
  }
  return undefined;
}

function recordDisplay(narrowings: Narrowing[], context: MarketContext, shown: DisplayedEvent): void {
  const order = context.newlyShown(shown);
  if (order === undefined) return;
  const { buy: bid, sell: ask } = order.nbbo;
  if (bid === null || ask === null || shown.price <= bid || shown.price >= ask) return;
  if (narrowings.push({ entry: order.entry, shown, bid, ask, joinedAway: [] }) > NARROWING.maxOrders)
    narrowings.shift();
}

function recordAwayQuote({ shown, joinedAway }: Narrowing, context: MarketContext, quote: AwayQuoteEvent): void {
  const joins = (price: Price | null) => price !== null && !isBetterPrice(shown.side, shown.price, price);
  const isNew =
    !joins(context.awayPrice(quote.venue, shown.side)) && !joinedAway.some(({ venue }) => venue === quote.venue);
  if (isNew && joins(shown.side === "buy" ? quote.bid : quote.ask)) joinedAway.push(quote);
}

function executionHere(context: MarketContext, trade: TradeEvent): ContraExecution | undefined {
  if (trade.taker === null || context.partyOf(trade.buy) === context.partyOf(trade.sell)) return undefined;
  const side = oppositeSide(trade.taker);
  const joining = () => context.order(trade[side].orderId)?.entry;
  return { execution: trade, orderId: trade[trade.taker].orderId, side, against: trade[side].mpid, joining };
}

/** Rule 2170(a)(ii): a part of the pattern may lie on another exchange. */
function executionAway(fill: AwayFillEvent): ContraExecution {
  const joining = ({ joinedAway }: Narrowing) => joinedAway.find(({ venue }) => venue === fill.venue);
  const side = fill.side === "buy" ? "sell" : "buy";
  return { execution: fill, orderId: fill.orderId, side, against: fill.venue, joining };
}

function matchNarrowing(
  narrowings: Narrowing[],
  context: MarketContext,
  contraExecution: ContraExecution,
): Finding | undefined {
  const { execution, side, against, joining } = contraExecution;
  const contra = context.order(contraExecution.orderId)?.entry;
  if (contra === undefined || contra.type === "repriced") return undefined;
  const narrowing = narrowings.findLast(
    (each) =>
      each.shown.side === side &&
      context.partyOf(each.entry) === context.partyOf(contra) &&
      !isBetterPrice(side, each.shown.price, execution.price) &&
      each.shown.seq < Math.min(contra.seq, joining(each)?.seq ?? 0),
  );
  if (narrowing === undefined) return undefined;
  narrowings.splice(narrowings.indexOf(narrowing), 1);
  const { entry, shown, bid, ask, cancel } = narrowing;
  const [showed, traded] = side === "buy" ? ["Bid", "sold"] : ["Offered", "bought"];
  const summary =
    `${showed} ${formatPrice(shown.price)} inside ${formatPrice(bid)} x ${formatPrice(ask)}, and ${traded} ` +
    `${groupDigits(execution.quantity)} shares at ${formatPrice(execution.price)} once ${against} had joined`;
  const events = [entry, shown, joining(narrowing), cancel, contra, execution].filter((event) => event !== undefined);
  return { kind: "spreadNarrowing", rule: "2170(a)(i)(b)", mpids: [entry.mpid, contra.mpid], summary, events };
}
