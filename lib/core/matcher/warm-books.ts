import type { JournaledBook } from "../journal/book.ts";

export interface WarmLimits {
  readonly books: number;
  /** Of the text that the books were made from. It overstates them, and is known without saving one. */
  readonly size: number;
}

export const WARM_LIMITS: WarmLimits = { books: 2_000, size: 300_000_000 };

/** The books that a matcher keeps between batches. The one used longest ago goes first, and the latest always stays. */
export class WarmBooks {
  private readonly bySymbol = new Map<string, JournaledBook>();
  private readonly limits: WarmLimits;
  private size = 0;

  constructor(limits: WarmLimits) {
    this.limits = limits;
  }

  /** A book is out while it is worked on, so one that a failure has left half changed is never found again. */
  take(symbol: string): JournaledBook | undefined {
    const book = this.bySymbol.get(symbol);
    if (book) this.size -= sizeOf(book);
    this.bySymbol.delete(symbol);
    return book;
  }

  keep(book: JournaledBook): void {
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
