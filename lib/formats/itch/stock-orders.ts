import { DisplayedBook, type DisplayedPiece, type Reduction } from "../../engine/book/displayed-book.ts";
import type { CrossEvent, EngineEvent, TradeEvent } from "../../engine/events.ts";
import type { Shares } from "../../engine/units.ts";
import { CROSS_TYPES, fitsMpidField, SIDES } from "./codes.ts";
import type { ItchBody } from "./messages.ts";

/** Above every trade's match number. */
const FIRST_CROSS_MATCH = 1e15;

/** The trade's id and then the stock's locate code in five digits, so that no table is needed to name a trade again. */
function matchNumber(locate: number, tradeId: number): number {
  return tradeId * 100_000 + locate;
}

export interface SavedOrders {
  readonly pieces: readonly DisplayedPiece[];
  readonly references: readonly (readonly [displayId: number, reference: number])[];
  readonly replaced?: number;
  readonly cross?: { readonly event: CrossEvent; readonly unreported: Shares };
}

/** The messages about one stock's displayed orders and its trades. */
export class StockOrders {
  private readonly stock: string;
  private readonly locate: number;
  private readonly newReference: () => number;
  private readonly book: DisplayedBook;
  /** By `displayId`. */
  private readonly references: Map<number, number>;
  /** The order that its member has just replaced. */
  private replaced: number | undefined;
  /** A piece that has left, and that the next event puts back. */
  private replacedReference: number | undefined;
  private cross: { readonly event: CrossEvent; unreported: Shares } | undefined;

  constructor(stock: string, locate: number, newReference: () => number, saved?: SavedOrders) {
    this.stock = stock;
    this.locate = locate;
    this.newReference = newReference;
    this.book = DisplayedBook.restore(saved?.pieces ?? []);
    this.references = new Map(saved?.references);
    this.replaced = saved?.replaced;
    this.cross = saved?.cross && { ...saved.cross };
  }

  get isEmpty(): boolean {
    return this.references.size === 0;
  }

  save(): SavedOrders {
    const { book, references, replaced, cross } = this;
    return { pieces: book.save(), references: [...references], replaced, cross: cross && { ...cross } };
  }

  /** The orders that stay from the day before, in their order of time. */
  beginDay(): ItchBody[] {
    return this.book.save().map((piece) => this.add(piece));
  }

  translate(event: EngineEvent, next: EngineEvent | undefined): ItchBody[] {
    const reductions = this.book.reductionsBy(event);
    const bodies = this.bodiesOf(event, reductions, next);
    this.book.apply(event);
    for (const reduction of reductions)
      if (removesAllShares(reduction)) this.references.delete(reduction.piece.displayId);
    if (event.type !== "undisplayed" && event.type !== "repriced") {
      this.replaced = event.type === "replaced" ? event.orderId : undefined;
    }
    return bodies;
  }

  private bodiesOf(event: EngineEvent, reductions: readonly Reduction[], next: EngineEvent | undefined): ItchBody[] {
    if (event.type === "displayed") return [this.add(event)];
    if (event.type === "trade") return [...this.executions(event, reductions), ...this.crossPrint(event)];
    if (event.type === "tradeBroken") return [{ type: "B", match: matchNumber(this.locate, event.tradeId) }];
    if (event.type === "cross") this.cross = { event, unreported: event.quantity };
    return reductions.flatMap((reduction): ItchBody[] => {
      const reference = this.referenceOf(reduction.piece);
      if (!removesAllShares(reduction)) return [{ type: "X", reference, shares: reduction.quantity }];
      if (!this.isReplacedBy(reduction.piece, next)) return [{ type: "D", reference }];
      this.replacedReference = reference;
      return [];
    });
  }

  /** Only a member's replace is shown as one. To link the pieces of a repriced order would reveal its peg. */
  private isReplacedBy({ orderId }: DisplayedPiece, next: EngineEvent | undefined): boolean {
    return (
      orderId === this.replaced && next?.type === "displayed" && next.symbol === this.stock && next.orderId === orderId
    );
  }

  private add({ displayId, side, price, quantity: shares, attribution }: DisplayedPiece): ItchBody {
    const [reference, replaced] = [this.newReference(), this.replacedReference];
    this.references.set(displayId, reference);
    this.replacedReference = undefined;
    if (replaced !== undefined) return { type: "U", reference: replaced, newReference: reference, shares, price };
    const add = { reference, side: SIDES[side], shares, stock: this.stock, price };
    const isAttributed = attribution !== null && fitsMpidField(attribution);
    return isAttributed ? { type: "F", ...add, attribution } : { type: "A", ...add };
  }

  /** A trade's shares are printed once. Those of a cross are printed by its own message. */
  private executions(trade: TradeEvent, reductions: readonly Reduction[]): ItchBody[] {
    const { price, quantity: shares, cross } = trade;
    const match = matchNumber(this.locate, trade.tradeId);
    if (reductions.length === 0 && cross === null) {
      return [{ type: "P", reference: 0, side: "B", shares, stock: this.stock, price, match }];
    }
    const maker = reductions.find(({ piece }) => piece.side !== trade.taker) ?? reductions[0];
    return reductions.map((reduction) => {
      const reference = this.referenceOf(reduction.piece);
      const prints = cross === null && reduction === maker;
      if (prints && reduction.piece.price === price) return { type: "E", reference, shares, match };
      return { type: "C", reference, shares, match, printable: prints ? "Y" : "N", price };
    });
  }

  /** ITCH 1.4.2: the bulk print follows the executions that it counts. */
  private crossPrint(trade: TradeEvent): ItchBody[] {
    const { cross, stock } = this;
    if (cross === undefined || trade.cross === null) return [];
    cross.unreported -= trade.quantity;
    if (cross.unreported > 0) return [];
    this.cross = undefined;
    const { quantity: shares, price, kind } = cross.event;
    const match = FIRST_CROSS_MATCH + matchNumber(this.locate, trade.tradeId);
    return [{ type: "Q", shares, stock, price, match, crossType: CROSS_TYPES[kind] }];
  }

  private referenceOf({ displayId }: DisplayedPiece): number {
    return this.references.get(displayId) as number;
  }
}

function removesAllShares({ piece, quantity }: Reduction): boolean {
  return quantity >= piece.quantity;
}
