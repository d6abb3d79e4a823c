import type { DepthLevel } from "../../engine/book/displayed-book.ts";
import { Display } from "../../engine/book/displayed-depth.ts";
import type { BuyOrSell } from "../../engine/events.ts";
import { changesBook } from "../lobster/messages.ts";
import type { BookChange } from "./open-orders.ts";

const PLACEHOLDER_EVENT_FIELDS = { symbol: "", seq: 0, at: { day: 0, nanos: 0 } };

/** One stock's book, as its messages show it. */
export class OrderBook {
  private readonly display = new Display([]);

  apply(change: BookChange): void {
    if (!changesBook(change)) return;
    const { id, side, price, shares: quantity } = change;
    const piece = { displayId: id, orderId: id, side, price, quantity, attribution: null };
    if (change.kind === "add") this.display.apply({ type: "displayed", ...piece, ...PLACEHOLDER_EVENT_FIELDS });
    else this.display.apply({ type: "undisplayed", displayId: id, quantity, ...PLACEHOLDER_EVENT_FIELDS });
  }

  /** Best first. */
  depth(side: BuyOrSell): readonly DepthLevel[] {
    return this.display.depth(side);
  }
}
