import type {
  AwayFillEvent,
  AwayQuoteEvent,
  BuyOrSell,
  CancelledEvent,
  DisplayedEvent,
  EngineEvent,
  TradeEvent,
} from "../../engine/events.ts";
import { elapsed } from "../../engine/time.ts";
import { formatPrice, type Price } from "../../engine/units.ts";
import { groupDigits } from "../../formats/text/counts.ts";
import type { Finding } from "./alert.ts";
import { isBetter, type MarketContext, opposite, type RecentOrder } from "./market-context.ts";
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
interface Strike {
  readonly execution: TradeEvent | AwayFillEvent;
  readonly orderId: number;
  readonly side: BuyOrSell;
  readonly against: string;
  /** The event by which the resting side came to its price, as far as it is known. */
  joining(narrowing: Narrowing): EngineEvent | undefined;
}

/** Rule 2170(a)(i)(b), Type 2: an order narrows the spread, another joins it, and the first party trades with that. */
export function watchNarrowing(
  { narrowings }: NarrowingState,
  scene: MarketContext,
  event: EngineEvent,
): Finding | undefined {
  while (narrowings[0] && elapsed(narrowings[0].shown.at, event.at) > NARROWING.executedWithin) narrowings.shift();
  if (event.type === "displayed") noteDisplay(narrowings, scene, event);
  else if (event.type === "awayQuote") for (const narrowing of narrowings) noteAwayQuote(narrowing, scene, event);
  else if (event.type === "cancelled" && event.openQuantity === 0) {
    const narrowing = narrowings.findLast(({ entry }) => entry.orderId === event.orderId);
    if (narrowing) narrowing.cancel = event;
  } else if (event.type === "trade" || event.type === "awayFill") {
    const strike = event.type === "trade" ? strikeHere(scene, event) : strikeAway(event);
    return strike && judge(narrowings, scene, strike);
  }
  return undefined;
}

function noteDisplay(narrowings: Narrowing[], scene: MarketContext, shown: DisplayedEvent): void {
  const order = scene.newlyShown(shown);
  if (order === undefined) return;
  const { buy: bid, sell: ask } = order.nbbo;
  if (bid === null || ask === null || shown.price <= bid || shown.price >= ask) return;
  if (narrowings.push({ entry: order.entry, shown, bid, ask, joinedAway: [] }) > NARROWING.mostOrders)
    narrowings.shift();
}

function noteAwayQuote({ shown, joinedAway }: Narrowing, scene: MarketContext, quote: AwayQuoteEvent): void {
  const joins = (price: Price | null) => price !== null && !isBetter(shown.side, shown.price, price);
  const isNew =
    !joins(scene.awayPrice(quote.venue, shown.side)) && !joinedAway.some(({ venue }) => venue === quote.venue);
  if (isNew && joins(shown.side === "buy" ? quote.bid : quote.ask)) joinedAway.push(quote);
}

function strikeHere(scene: MarketContext, trade: TradeEvent): Strike | undefined {
  if (trade.taker === null || scene.partyOf(trade.buy) === scene.partyOf(trade.sell)) return undefined;
  const side = opposite(trade.taker);
  const joining = () => scene.order(trade[side].orderId)?.entry;
  return { execution: trade, orderId: trade[trade.taker].orderId, side, against: trade[side].mpid, joining };
}

/** Rule 2170(a)(ii): a part of the pattern may lie on another exchange. */
function strikeAway(fill: AwayFillEvent): Strike {
  const joining = ({ joinedAway }: Narrowing) => joinedAway.find(({ venue }) => venue === fill.venue);
  const side = fill.side === "buy" ? "sell" : "buy";
  return { execution: fill, orderId: fill.orderId, side, against: fill.venue, joining };
}

function judge(narrowings: Narrowing[], scene: MarketContext, strike: Strike): Finding | undefined {
  const { execution, side, against, joining } = strike;
  const contra = scene.order(strike.orderId)?.entry;
  if (contra === undefined || contra.type === "repriced") return undefined;
  const narrowing = narrowings.findLast(
    (each) =>
      each.shown.side === side &&
      scene.partyOf(each.entry) === scene.partyOf(contra) &&
      !isBetter(side, each.shown.price, execution.price) &&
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
