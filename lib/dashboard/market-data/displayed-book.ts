import type { ChannelMessages, LevelMessage, MontageMessage } from "../../client/index.ts";
import type { FeedReducer } from "../feed.ts";

// The three views of the displayed book, each reduced to rows of one shape.

export interface DisplayedRow {
  readonly id: string;
  readonly side: "buy" | "sell";
  readonly price: string;
  readonly quantity: number;
  readonly mpid?: string;
  readonly mode?: MontageMessage["mode"];
}

/** In order of arrival, which is priority within a price. */
export type DisplayedRows = Map<string, DisplayedRow>;

function put(rows: DisplayedRows, row: DisplayedRow): void {
  if (row.quantity > 0) rows.set(row.id, row);
  else rows.delete(row.id);
}

export const BY_PRICE: FeedReducer<DisplayedRows, LevelMessage> = {
  initial: () => new Map(),
  apply: (rows, { side, price, quantity }) => put(rows, { id: `${side} ${price}`, side, price, quantity }),
};

export const BY_MEMBER: FeedReducer<DisplayedRows, MontageMessage> = {
  initial: () => new Map(),
  apply: (rows, { side, price, quantity, mpid, mode }) =>
    put(rows, { id: `${side} ${price} ${mpid}`, side, price, quantity, mpid, mode }),
};

export const BY_ORDER: FeedReducer<DisplayedRows, ChannelMessages["orders"]> = {
  initial: () => new Map(),
  apply(rows, message) {
    const id = String(message.displayId);
    const row = rows.get(id);
    if (message.type === "add") {
      const { side, price, quantity, attribution } = message;
      put(rows, { id, side, price, quantity, mpid: attribution ?? "NSDQ" });
    } else if (row) put(rows, { ...row, quantity: row.quantity - message.quantity });
  },
};

/** Best first. */
export function sideOf(rows: DisplayedRows, side: DisplayedRow["side"]): DisplayedRow[] {
  const sign = side === "buy" ? -1 : 1;
  return [...rows.values()]
    .filter((row) => row.side === side)
    .sort((a, b) => sign * (Number(a.price) - Number(b.price)));
}
