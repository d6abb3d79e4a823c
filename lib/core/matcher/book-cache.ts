import type { JournaledBook } from "../journal/book.ts";

export interface BookCacheLimits {
  readonly books: number;
  /** The total size of the text that the books were built from. It is an overestimate, but needs no serialization. */
  readonly size: number;
}

export const BOOK_CACHE_LIMITS: BookCacheLimits = { books: 2_000, size: 300_000_000 };

/** The books that a matcher holds between batches. It evicts the least recently used, but never the latest. */
export class BookCache {
  private readonly bySymbol = new Map<string, JournaledBook>();
  private readonly limits: BookCacheLimits;
  private size = 0;

  constructor(limits: BookCacheLimits) {
    this.limits = limits;
  }

  /** Removes the book while it is in use, so that one left half changed by a failure is never used again. */
  take(symbol: string): JournaledBook | undefined {
    const book = this.bySymbol.get(symbol);
    if (book) this.size -= sizeOf(book);
    this.bySymbol.delete(symbol);
    return book;
  }

  put(book: JournaledBook): void {
    this.take(book.symbol);
    this.bySymbol.set(book.symbol, book);
    this.size += sizeOf(book);
    for (const oldest of this.bySymbol.keys()) {
      const fits = this.bySymbol.size <= this.limits.books && this.size <= this.limits.size;
      if (fits || oldest === book.symbol) break;
      this.take(oldest);
    }
  }
}

function sizeOf(book: JournaledBook): number {
  return book.snapshotSize + book.backlog.size;
}
