// The orders that take part in a cross, and the price at which each counts.

import type { Book } from "../book/book.ts";
import type { BookSide } from "../book/book-side.ts";
import type { Inside } from "../book/inside.ts";
import type { Piece } from "../book/level.ts";
import type { Market } from "../market.ts";
import { BUY, heldTo, type Sign } from "../prices.ts";
import type { Price } from "../units.ts";
import { deemedPrices, type PostOnlyLocks } from "./deemed-prices.ts";

/** Only `onCross` shares make an imbalance, and `imbalanceOnly` shares execute against them alone. */
export type InterestKind = "onCross" | "imbalanceOnly" | "continuous";

/** One side of one book, as it takes part in a cross. */
export interface Source {
  readonly side: BookSide;
  readonly kind: InterestKind;
  /** No order of it counts at a more aggressive price than this. */
  readonly cap: Price | null;
  /** The pieces that count at another price than their level's. */
  readonly deemed?: ReadonlyMap<Piece, Price>;
  /** The short sales that count, and rank, at this price (Rule 4763(e)(2)). */
  readonly floor?: { readonly price: Price; readonly pieces: ReadonlySet<Piece> };
}

/** All that takes part in a cross. */
export type Interest = readonly Source[];

export function interestOf(book: Book, kind: "onCross" | "continuous"): Interest {
  return [book.bids, book.asks].map((side) => ({ side, kind, cap: null }));
}

/** The continuous book, with the prices of Rule 4703(l). */
export function continuousInterestOf(market: Market, kind: "onCross" | "continuous", locks: PostOnlyLocks): Interest {
  return interestOf(market.continuous, kind).map((source) => ({
    ...source,
    deemed: deemedPrices(market, source.side.sign, locks),
  }));
}

/** Rule 4702(b)(10) and (13): these orders are held to our best price on their own side. */
export function imbalanceOnlyInterestOf(book: Book, { bid, ask }: Inside): Interest {
  return [book.bids, book.asks].map((side) => ({ side, kind: "imbalanceOnly", cap: side.sign === BUY ? bid : ask }));
}

export function sourcesOf(interest: Interest, sign: Sign): Interest {
  return interest.filter(({ side }) => side.sign === sign);
}

export function adjustedPrice({ side, cap }: Source, limit: Price): Price {
  return heldTo(side.sign, limit, cap);
}

/** The price at which a piece ranks in the cross. */
export function rankedPrice(source: Source, piece: Piece): Price {
  return adjustedPrice(source, source.floor?.pieces.has(piece) ? source.floor.price : piece.level.price);
}

/** The price up to which it can execute. */
export function countedPrice(source: Source, piece: Piece): Price {
  return heldTo(source.side.sign, rankedPrice(source, piece), source.deemed?.get(piece) ?? null);
}
