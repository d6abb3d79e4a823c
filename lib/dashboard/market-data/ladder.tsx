import { useState } from "preact/hooks";
import { formatPrice, formatShares, humanize } from "../format.ts";
import type { PricePick } from "../orders/order-ticket.tsx";
import { type DisplayedRow, type DisplayedRows, sideOf } from "./displayed-book.ts";

const MAX_ROWS = 60;
const MODE_ABBREVIATIONS = { stabilizing: "STAB", penalty: "PEN", passive: "PASS" };
const KEY_OFFSETS: Readonly<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 };

interface LadderProps {
  readonly rows: DisplayedRows;
  readonly showsMembers: boolean;
  onPick(pick: PricePick): void;
}

function spreadText(bid: DisplayedRow | undefined, ask: DisplayedRow | undefined): string {
  if (!bid || !ask) return bid ? "No offers" : "No bids";
  const spread = Number(ask.price) - Number(bid.price);
  if (spread <= 0) return spread === 0 ? "Locked" : "Crossed";
  return `Spread ${formatPrice(spread)}`;
}

/** Offers above bids, with the inside fixed in the middle. It is one tab stop, and the arrow keys move within it. */
export function Ladder({ rows, showsMembers, onPick }: LadderProps) {
  const [focusedId, setFocusedId] = useState("");
  const bids = sideOf(rows, "buy").slice(0, MAX_ROWS);
  const asks = sideOf(rows, "sell").slice(0, MAX_ROWS);
  const fromTop = [...asks.toReversed(), ...bids];
  const largest = Math.max(...fromTop.map((row) => row.quantity));
  const tabStop = fromTop.find((row) => row.id === focusedId) ?? bids[0] ?? asks[0];

  function moveFocus(event: KeyboardEvent, from: DisplayedRow): void {
    const offset = KEY_OFFSETS[event.key];
    if (offset === undefined) return;
    event.preventDefault();
    document.getElementById(rowElementId(fromTop[fromTop.indexOf(from) + offset] ?? from))?.focus();
  }

  function rowButtons(side: readonly DisplayedRow[]) {
    let total = 0;
    return side.map((row) => {
      total += row.quantity;
      return (
        <button
          key={row.id}
          id={rowElementId(row)}
          type="button"
          class="ladder-row"
          tabIndex={row === tabStop ? 0 : -1}
          data-side={row.side}
          data-price={row.price}
          data-quantity={row.quantity}
          aria-label={`${row.side === "buy" ? "Bid" : "Offer"} ${row.price}, ${row.quantity} shares ${row.mpid ?? ""}`}
          style={{ "--share": `${(100 * row.quantity) / largest}%` }}
          onClick={() => onPick({ side: row.side, price: row.price })}
          onFocus={() => setFocusedId(row.id)}
          onKeyDown={(event) => moveFocus(event, row)}
        >
          <span class={row.side}>{formatPrice(row.price)}</span>
          <span>{formatShares(row.quantity)}</span>
          <span class={row.mpid && row.mpid !== "NSDQ" ? "" : "muted"}>
            {row.mode && (
              <abbr class="warn" title={`${humanize(row.mode)} quote`}>
                {MODE_ABBREVIATIONS[row.mode]}{" "}
              </abbr>
            )}
            {row.mpid ?? formatShares(total)}
          </span>
        </button>
      );
    });
  }

  return (
    <div class="ladder">
      <div class="ladder-head" aria-hidden="true">
        <span>Price</span>
        <span>Shares</span>
        <span>{showsMembers ? "MPID" : "Total"}</span>
      </div>
      <div class="ladder-side offers">{rowButtons(asks)}</div>
      <p class="spread">{spreadText(bids[0], asks[0])}</p>
      <div class="ladder-side">{rowButtons(bids)}</div>
    </div>
  );
}

function rowElementId({ id }: DisplayedRow): string {
  return `ladder-row-${id.replaceAll(" ", "-")}`;
}
