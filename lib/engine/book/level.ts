import type { Order } from "../orders/order.ts";
import type { Price, Shares } from "../units.ts";

/** Shares of one order with one place in the queue. An order has several only if it has a reserve. */
export class Piece {
  readonly order: Order;
  readonly level: Level;
  shares: Shares;
  /** Its time priority: lower goes first. */
  readonly stamp: number;
  /** Whether it ranks with the non-displayed shares of its price. */
  readonly hidden: boolean;
  /** Its level's price, one tick behind it, or null. */
  readonly displayPrice: Price | null;
  displayId: number | null = null;
  previous: Piece | null = null;
  next: Piece | null = null;
  /** The order's piece that was posted before this one. */
  sibling: Piece | null = null;

  constructor(order: Order, level: Level, shares: Shares, stamp: number, hidden: boolean, displayPrice: Price | null) {
    this.order = order;
    this.level = level;
    this.shares = shares;
    this.stamp = stamp;
    this.hidden = hidden;
    this.displayPrice = displayPrice;
  }
}

/** The queue at one price: displayed pieces by time, then hidden ones by time (Rule 4757(a)(1)(B), (C)). */
export class Level {
  readonly price: Price;
  shares: Shares = 0;
  /** The shares of the pieces that are not hidden. */
  displayedShares: Shares = 0;
  /** The shares that rank here and are displayed one tick behind (Rule 4702(b)(1)(A)). */
  slidShares: Shares = 0;
  /** Of the displayed and the slid shares, those whose price is taken from other orders. */
  derivedShares: Shares = 0;
  derivedSlidShares: Shares = 0;
  /** The shares that take part in no cross. */
  nonCrossShares: Shares = 0;
  first: Piece | null = null;
  /** The next level away from the market. */
  worse: Level | null = null;
  private last: Piece | null = null;
  private lastDisplayed: Piece | null = null;
  /** Orders that join with old time stamps come oldest first, so each search for a place starts from the last. */
  private lastInserted: Piece | null = null;

  constructor(price: Price) {
    this.price = price;
  }

  add(piece: Piece): void {
    const endOfRank = piece.hidden ? this.last : this.lastDisplayed;
    const isNewest = endOfRank === null || endOfRank.hidden !== piece.hidden || endOfRank.stamp <= piece.stamp;
    const previous = isNewest ? endOfRank : this.placeByStamp(piece);
    const next = previous === null ? this.first : previous.next;
    piece.previous = previous;
    piece.next = next;
    if (previous === null) this.first = piece;
    else previous.next = piece;
    if (next === null) this.last = piece;
    else next.previous = piece;
    if (!piece.hidden && isNewest) this.lastDisplayed = piece;
    this.count(piece, piece.shares);
  }

  /** Takes shares from a piece, and the piece out of the queue once it has none. */
  reduce(piece: Piece, shares: Shares): void {
    piece.shares -= shares;
    this.count(piece, -shares);
    if (piece.shares > 0) return;
    const { previous, next } = piece;
    if (previous === null) this.first = next;
    else previous.next = next;
    if (next === null) this.last = previous;
    else next.previous = previous;
    if (this.lastDisplayed === piece) this.lastDisplayed = previous;
    if (this.lastInserted === piece) this.lastInserted = previous;
    // A dead piece that is old to the garbage collector would keep its young neighbours alive.
    piece.previous = null;
    piece.next = null;
  }

  private count(piece: Piece, shares: Shares): void {
    this.shares += shares;
    if (!piece.hidden) this.displayedShares += shares;
    else if (piece.displayPrice !== null) this.slidShares += shares;
    const { order } = piece;
    if (order.isPlain && order.notes.placement === undefined) return;
    if (!order.joinsCrosses) this.nonCrossShares += shares;
    if (piece.displayPrice === null || !order.isDerived) return;
    if (piece.hidden) this.derivedSlidShares += shares;
    else this.derivedShares += shares;
  }

  private placeByStamp(piece: Piece): Piece | null {
    const inserted = this.lastInserted;
    const startOfRank = piece.hidden ? this.lastDisplayed : null;
    let previous = inserted?.hidden === piece.hidden && inserted.stamp <= piece.stamp ? inserted : startOfRank;
    let next = previous === null ? this.first : previous.next;
    while (next !== null && next.stamp <= piece.stamp) {
      previous = next;
      next = next.next;
    }
    this.lastInserted = piece;
    return previous;
  }
}
