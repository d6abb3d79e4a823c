import type { BuyOrSell, EngineEvent } from "../events.ts";
import type { Price, Shares } from "../units.ts";
import { type DepthLevel, DisplayedBook, type DisplayedPiece } from "./displayed-book.ts";

export interface MontageRow extends DepthLevel {
  readonly mpid: string;
  readonly side: BuyOrSell;
}

/** Shares that joined a piece or, if negative, left it, with the totals that result at its price. */
export interface DisplayChange {
  readonly piece: DisplayedPiece;
  readonly shares: Shares;
  readonly atPrice: Shares;
  readonly row: MontageRow;
}

interface Level {
  readonly price: Price;
  quantity: Shares;
  readonly byMpid: Map<string, Shares>;
}

export const EXCHANGE_NAME = "NSDQ";

const SIDES = ["buy", "sell"] as const;

/** The displayed book by order, by price and by MPID. It never learns of an order's hidden shares or ranked price. */
export class Display {
  readonly book: DisplayedBook;
  /** The name under which shares without attribution stand together. It may change only while nothing is displayed. */
  anonymousName: string;
  /** Best first, so that the quote costs no sorting. */
  private readonly ladders: Record<BuyOrSell, Level[]> = { buy: [], sell: [] };

  constructor(pieces: readonly DisplayedPiece[], anonymousName = EXCHANGE_NAME) {
    this.anonymousName = anonymousName;
    this.book = DisplayedBook.restore(pieces);
    for (const piece of pieces) this.change(piece, piece.quantity);
  }

  apply(event: EngineEvent): DisplayChange[] {
    const changes =
      event.type === "displayed"
        ? [this.change(event, event.quantity)]
        : this.book.reductionsBy(event).map(({ piece, quantity }) => this.change(piece, -quantity));
    if (changes.length > 0) this.book.apply(event);
    return changes;
  }

  depth(side: BuyOrSell): readonly DepthLevel[] {
    return this.ladders[side];
  }

  levels(): (DepthLevel & { readonly side: BuyOrSell })[] {
    return SIDES.flatMap((side) => this.ladders[side].map(({ price, quantity }) => ({ side, price, quantity })));
  }

  pieces(): DisplayedPiece[] {
    return SIDES.flatMap((side) => this.book.pieces(side));
  }

  montage(): MontageRow[] {
    return SIDES.flatMap((side) =>
      this.ladders[side].flatMap(({ price, byMpid }) =>
        [...byMpid].sort(([a], [b]) => (a < b ? -1 : 1)).map(([mpid, quantity]) => ({ mpid, side, price, quantity })),
      ),
    );
  }

  private change(piece: DisplayedPiece, shares: Shares): DisplayChange {
    const { side, price } = piece;
    const ladder = this.ladders[side];
    const place = placeOf(ladder, side, price);
    if (ladder[place]?.price !== price) ladder.splice(place, 0, { price, quantity: 0, byMpid: new Map() });
    const level = ladder[place] as Level;
    const mpid = piece.attribution ?? this.anonymousName;
    const quantity = (level.byMpid.get(mpid) ?? 0) + shares;
    if (quantity > 0) level.byMpid.set(mpid, quantity);
    else level.byMpid.delete(mpid);
    level.quantity += shares;
    if (level.quantity === 0) ladder.splice(place, 1);
    return { piece, shares, atPrice: level.quantity, row: { mpid, side, price, quantity } };
  }
}

/** The number of better prices. */
function placeOf(ladder: readonly Level[], side: BuyOrSell, price: Price): number {
  let [low, high] = [0, ladder.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    const other = (ladder[middle] as Level).price;
    if (side === "buy" ? other > price : other < price) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Rule 4756(c)(2): the best price at or within which a round lot is displayed, and those shares in round lots. */
export function quotedLevel(depth: readonly DepthLevel[], roundLot: Shares): DepthLevel | undefined {
  let shares = 0;
  for (const { price, quantity } of depth) {
    shares += quantity;
    if (shares >= roundLot) return { price, quantity: shares - (shares % roundLot) };
  }
  return undefined;
}
