import { latestSnapshotAt } from "../../../core/journal/book-snapshot-at.ts";
import { BEGINNING, batchesAfter } from "../../../core/projections/cursor.ts";
import type { Services } from "../../../core/services.ts";
import { type DepthLevel, DisplayedBook, type DisplayedPiece } from "../../../engine/book/displayed-book.ts";
import type { EngineState } from "../../../engine/index.ts";
import { type Instant, isBefore } from "../../../engine/time.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { type Formatted, formatUnits } from "../../../protocol/events.ts";

export interface PastDepthView {
  readonly time: string;
  readonly bids: readonly Formatted<DepthLevel>[];
  readonly asks: readonly Formatted<DepthLevel>[];
}

/** Small, so that few events are read beyond the requested time. */
const EVENTS_PER_BATCH = 200;

/** The displayed book after all the events up to and at `at`. */
export async function readPastDepth(
  services: Services,
  symbol: string,
  at: Instant,
  levels?: number,
): Promise<PastDepthView> {
  const book = await bookAt(services, symbol, at);
  const [bids, asks] = [book.depth("buy").slice(0, levels), book.depth("sell").slice(0, levels)];
  return { time: formatInstant(at), bids: bids.map(formatUnits), asks: asks.map(formatUnits) };
}

async function bookAt(services: Services, symbol: string, at: Instant): Promise<DisplayedBook> {
  const snapshot = await latestSnapshotAt(services, symbol, at);
  const book = DisplayedBook.restore(snapshot ? displayedPiecesOf(snapshot.state) : []);
  const cursor = snapshot ? { entry: snapshot.head, seq: snapshot.head.lastSeq } : BEGINNING;
  for await (const { events } of batchesAfter(services, symbol, cursor, EVENTS_PER_BATCH)) {
    for (const event of events) {
      if (isBefore(at, event.at)) return book;
      book.apply(event);
    }
  }
  return book;
}

/** The displayed pieces of the state's orders. Attribution is left out, because depth by price does not show it. */
function displayedPiecesOf({ orders }: EngineState): DisplayedPiece[] {
  return orders.flatMap((order) => {
    const terms = { orderId: order.id, side: order.side === "buy" ? "buy" : "sell", attribution: null } as const;
    return order.pieces.flatMap(([, quantity, , , price, displayId]) =>
      displayId === null || price === null ? [] : [{ ...terms, displayId, price, quantity }],
    );
  });
}
