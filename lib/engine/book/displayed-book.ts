import type { BuyOrSell, DisplayedEvent, EngineEvent } from "../events.ts";
import type { Price, Shares } from "../units.ts";

export type DisplayedPiece = Pick<
  DisplayedEvent,
  "displayId" | "orderId" | "side" | "price" | "quantity" | "attribution"
>;

export interface DepthLevel {
  readonly price: Price;
  readonly quantity: Shares;
}

/** Shares that an event took from the display. `piece` is as it stood before. */
export interface Reduction {
  readonly piece: DisplayedPiece;
  readonly quantity: Shares;
}

/** The displayed book, built from a symbol's events alone. */
export class DisplayedBook {
  private readonly byId = new Map<number, DisplayedPiece>();
  private readonly idsOfOrder = new Map<number, number[]>();
  private readonly levels = { buy: new Map<Price, Shares>(), sell: new Map<Price, Shares>() };

  static restore(pieces: readonly DisplayedPiece[]): DisplayedBook {
    const book = new DisplayedBook();
    for (const piece of pieces) book.add(piece);
    return book;
  }

  save(): DisplayedPiece[] {
    return [...this.byId.values()];
  }

  /** True if the event changed the display. */
  apply(event: EngineEvent): boolean {
    if (event.type === "displayed") {
      this.add(event);
      return true;
    }
    const reductions = this.reductionsBy(event);
    for (const reduction of reductions) this.reduce(reduction);
    return reductions.length > 0;
  }

  /** What the event would take from the display. */
  reductionsBy(event: EngineEvent): Reduction[] {
    if (event.type === "accepted") return [];
    const of = (displayId: number | null, quantity?: Shares): Reduction[] => {
      const piece = displayId === null ? undefined : this.byId.get(displayId);
      return piece === undefined ? [] : [{ piece, quantity: quantity ?? piece.quantity }];
    };
    if (event.type === "undisplayed") return of(event.displayId, event.quantity);
    if (event.type === "trade") return [event.buy, event.sell].flatMap((party) => of(party.displayId, event.quantity));
    if (event.type !== "cancelled" || event.openQuantity > 0) return [];
    return (this.idsOfOrder.get(event.orderId) ?? []).flatMap((displayId) => of(displayId));
  }

  sharesAt(side: BuyOrSell, price: Price): Shares {
    return this.levels[side].get(price) ?? 0;
  }

  /** Best first. */
  depth(side: BuyOrSell): DepthLevel[] {
    return Array.from(this.levels[side], ([price, quantity]) => ({ price, quantity })).sort(bestFirst(side));
  }

  /** Best price first, and within a price in the order of their display. */
  pieces(side: BuyOrSell): DisplayedPiece[] {
    return this.save()
      .filter((piece) => piece.side === side)
      .sort(bestFirst(side));
  }

  private add({ displayId, orderId, side, price, quantity, attribution }: DisplayedPiece): void {
    this.byId.set(displayId, { displayId, orderId, side, price, quantity, attribution });
    this.idsOfOrder.set(orderId, this.idsOfOrder.get(orderId)?.concat(displayId) ?? [displayId]);
    this.levels[side].set(price, this.sharesAt(side, price) + quantity);
  }

  private reduce({ piece, quantity }: Reduction): void {
    const { displayId, orderId, side, price } = piece;
    const atLevel = this.sharesAt(side, price) - quantity;
    if (atLevel > 0) this.levels[side].set(price, atLevel);
    else this.levels[side].delete(price);
    if (quantity < piece.quantity) {
      this.byId.set(displayId, { ...piece, quantity: piece.quantity - quantity });
      return;
    }
    this.byId.delete(displayId);
    const others = (this.idsOfOrder.get(orderId) ?? []).filter((id) => id !== displayId);
    if (others.length > 0) this.idsOfOrder.set(orderId, others);
    else this.idsOfOrder.delete(orderId);
  }
}

function bestFirst(side: BuyOrSell): (a: DepthLevel, b: DepthLevel) => number {
  return side === "buy" ? (a, b) => b.price - a.price : (a, b) => a.price - b.price;
}
