import { groupDigits } from "../../formats/text/counts.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { explanationLines } from "./cross-explanation.ts";
import { type Row, rowsOf } from "./event-rows.ts";

/** Rows are printed as they come, so the widths are fixed. A negative one aligns to the right. */
const WIDTHS = [12, 6, 9, 16, 6, -7, -10, 0];
const HEADINGS = ["TIME", "SYMBOL", "EVENT", "ORDER", "SIDE", "SHARES", "PRICE  ", "DETAIL"];

/** A cell that is too wide uses up the padding after it, so that later columns are aligned again. */
function alignCells(cells: readonly string[]): string {
  let line = "";
  let start = 0;
  WIDTHS.forEach((width, column) => {
    const cell = cells[column] ?? "";
    const from = width < 0 ? start - width - cell.length : start;
    if (cell !== "") line = `${line}${line && " "}`.padEnd(from) + cell;
    start += Math.abs(width) + 2;
  });
  return line.trimEnd();
}

/** Leaves room for four decimals, so that the decimal points line up. */
function priceCell(price: Row["price"]): string {
  return price ? price.padEnd(price.indexOf(".") + 5) : "";
}

/** Formats events as the lines of a table, with a heading for each day. */
export class EventTable {
  private date = "";
  private readonly lastImbalance = new Map<string, string>();

  private readonly showsExplanations: boolean;

  constructor(showsExplanations = false) {
    this.showsExplanations = showsExplanations;
  }

  linesOf(event: MarketEvent): string[] {
    if (event.type === "explanation") return this.showsExplanations ? explanationLines(event) : [];
    const rows = rowsOf(event);
    if (rows.length === 0 || this.repeatsImbalance(event, rows)) return [];
    const time = event.time.slice(11, 23);
    const lines = rows.map(({ event: type = "", order = "", side, quantity, price, detail = "" }) => {
      const shares = quantity === undefined ? "" : groupDigits(quantity);
      return alignCells([time, event.symbol, type, order, side ?? "", shares, priceCell(price), detail]);
    });
    return this.heading(event.time.slice(0, 10)).concat(lines);
  }

  private heading(date: string): string[] {
    if (date === this.date) return [];
    const gap = this.date === "" ? [] : [""];
    this.date = date;
    return [...gap, `${date}, Eastern time`, alignCells(HEADINGS)];
  }

  /** The imbalance indicator comes as often as every second, and is shown only when it has changed. */
  private repeatsImbalance({ type, symbol }: MarketEvent, rows: readonly Row[]): boolean {
    if (type === "status") this.lastImbalance.delete(symbol);
    if (type !== "imbalance") return false;
    const before = this.lastImbalance.get(symbol);
    this.lastImbalance.set(symbol, JSON.stringify(rows));
    return before === this.lastImbalance.get(symbol);
  }
}
