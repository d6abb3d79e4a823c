import { DisplayedBook, type DisplayedPiece } from "../../../engine/book/displayed-book.ts";
import type {
  AcceptedEvent,
  AwayQuoteEvent,
  BuyOrSell,
  DisplayedEvent,
  EngineEvent,
  ReplacedEvent,
  RepricedEvent,
} from "../../../engine/events.ts";
import { isBetterPrice } from "../../../engine/prices.ts";
import { elapsed, type Instant, SECOND } from "../../../engine/time.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import { type Firms, partyOf } from "../alert.ts";
import { LAYERING } from "./thresholds.ts";

export const BOTH_SIDES = ["buy", "sell"] as const;

type BestPrices = Readonly<Record<BuyOrSell, Price | null>>;

/** An open order that was recently entered or repriced. A replace that loses priority counts as a new entry. */
export interface RecentOrder {
  readonly entry: AcceptedEvent | ReplacedEvent | RepricedEvent;
  /** The NBBO at the time of the entry. */
  readonly nbbo: BestPrices;
  /** The first piece that it displayed after that. */
  shown?: DisplayedEvent;
}

export interface MarketContextState {
  readonly pieces: readonly DisplayedPiece[];
  readonly quotes: readonly AwayQuoteEvent[];
  readonly orders: readonly RecentOrder[];
  /** When old orders were last pruned. */
  readonly sweptAt: Instant | null;
}

export const EMPTY_CONTEXT: MarketContextState = { pieces: [], quotes: [], orders: [], sweptAt: null };

/**
 * The market just before the event that the detectors examine. It remembers an order's entry for two minutes, so an
 * older entry is not part of an alert's evidence. The order's audit trail always has it.
 */
export class MarketContext {
  private readonly firms: Firms;
  private readonly book: DisplayedBook;
  private readonly best: Record<BuyOrSell, Price | null>;
  private readonly quotes: Map<string, AwayQuoteEvent>;
  /** In the order of their entries. */
  private readonly orders: Map<number, RecentOrder>;
  private prunedAt: Instant | null;

  constructor(firms: Firms, { pieces, quotes, orders, sweptAt }: MarketContextState) {
    this.firms = firms;
    this.book = DisplayedBook.restore(pieces);
    this.best = { buy: this.findBest("buy"), sell: this.findBest("sell") };
    this.quotes = new Map(quotes.map((quote) => [quote.venue, quote]));
    this.orders = new Map(orders.map((order) => [order.entry.orderId, order]));
    this.prunedAt = sweptAt;
  }

  save(): MarketContextState {
    const { book, quotes, orders, prunedAt } = this;
    return { pieces: book.save(), quotes: [...quotes.values()], orders: [...orders.values()], sweptAt: prunedAt };
  }

  partyOf({ mpid }: { readonly mpid: string }): string {
    return partyOf(this.firms, mpid);
  }

  order(orderId: number): RecentOrder | undefined {
    return this.orders.get(orderId);
  }

  /** The order that the event displays for the first time, if its member has just entered or replaced it. */
  newlyShown({ orderId }: DisplayedEvent): RecentOrder | undefined {
    const order = this.orders.get(orderId);
    return order?.shown === undefined && order?.entry.type !== "repriced" ? order : undefined;
  }

  awayPrice(venue: string, side: BuyOrSell): Price | null {
    return this.quotes.get(venue)?.[side === "buy" ? "bid" : "ask"] ?? null;
  }

  nationalBest(side: BuyOrSell): Price | null {
    let best = this.best[side];
    for (const venue of this.quotes.keys()) {
      const price = this.awayPrice(venue, side);
      if (price !== null && (best === null || isBetterPrice(side, price, best))) best = price;
    }
    return best;
  }

  /** The shares that our book displays at this price or a better one. */
  depthThrough(side: BuyOrSell, price: Price): Shares {
    const levels = this.book.depth(side).filter((level) => !isBetterPrice(side, price, level.price));
    return levels.reduce((sum, { quantity }) => sum + quantity, 0);
  }

  apply(event: EngineEvent): void {
    if (event.type === "awayQuote") this.quotes.set(event.venue, event);
    this.applyToOrders(event);
    this.applyToBook(event);
    this.pruneOldOrders(event.at);
  }

  private applyToOrders(event: EngineEvent): void {
    if (event.type === "accepted" || event.type === "repriced" || (event.type === "replaced" && !event.priorityKept)) {
      const known = this.orders.get(event.orderId);
      // An order that is repriced on its way in is still the member's own entry.
      if (event.type === "repriced" && known?.entry.type !== "repriced" && known?.entry.seq === event.seq - 1) return;
      const nbbo = { buy: this.nationalBest("buy"), sell: this.nationalBest("sell") };
      this.orders.delete(event.orderId);
      this.orders.set(event.orderId, { entry: event, nbbo });
    } else if (event.type === "displayed") {
      const order = this.orders.get(event.orderId);
      if (order) order.shown ??= event;
    } else if (event.type === "trade") {
      for (const side of BOTH_SIDES) if (event[side].openQuantity === 0) this.orders.delete(event[side].orderId);
    } else if (event.type === "cancelled" || event.type === "awayFill") {
      if (event.openQuantity === 0) this.orders.delete(event.orderId);
    }
  }

  private applyToBook(event: EngineEvent): void {
    if (!this.book.apply(event)) return;
    for (const side of BOTH_SIDES) {
      const best = this.best[side];
      if (event.type === "displayed") {
        if (event.side === side && (best === null || isBetterPrice(side, event.price, best)))
          this.best[side] = event.price;
      } else if (best !== null && this.book.sharesAt(side, best) === 0) this.best[side] = this.findBest(side);
    }
  }

  private findBest(side: BuyOrSell): Price | null {
    return this.book.depth(side)[0]?.price ?? null;
  }

  private pruneOldOrders(now: Instant): void {
    if (this.prunedAt !== null && elapsed(this.prunedAt, now) < SECOND) return;
    this.prunedAt = now;
    for (const [orderId, { entry }] of this.orders) {
      if (elapsed(entry.at, now) <= LAYERING.enteredWithin) return;
      this.orders.delete(orderId);
    }
  }
}
