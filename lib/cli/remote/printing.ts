import type { BookLevel } from "../../client/index.ts";
import { printable } from "../../core/platform/printable.ts";
import { groupDigits } from "../../formats/text/counts.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { EventTable } from "../output/event-table.ts";

export function print(lines: readonly string[]): void {
  for (const line of lines) console.log(printable(line));
}

export function printJson(value: unknown): void {
  print([JSON.stringify(value)]);
}

function cellOf(value: unknown): string {
  if (value === null || value === undefined) return "";
  return typeof value === "number"
    ? groupDigits(value)
    : typeof value === "object"
      ? JSON.stringify(value)
      : String(value);
}

/** Columns of numbers are aligned to the right. */
export function tableLines(rows: readonly object[], columns: readonly string[]): string[] {
  if (rows.length === 0) return ["None."];
  const body = rows.map((row) => columns.map((name) => cellOf((row as Record<string, unknown>)[name])));
  const headings = columns.map((name) => name.replace(/[A-Z]/g, " $&").toUpperCase());
  const layout = headings.map((heading, column) => ({
    width: body.reduce((widest, cells) => Math.max(widest, cells[column]?.length ?? 0), heading.length),
    isFigure: body.every((cells) => /^-?[\d,.]*$/.test(cells[column] ?? "")),
  }));
  const line = (cells: readonly string[]): string =>
    layout
      .map(({ width, isFigure }, column) => cells[column]?.[isFigure ? "padStart" : "padEnd"](width))
      .join("  ")
      .trimEnd();
  return [headings, ...body].map(line);
}

export function eventLines(events: readonly object[]): string[] {
  const table = new EventTable(true);
  const lines = events.flatMap((event) => table.linesOf(event as MarketEvent));
  return lines.length > 0 ? lines : ["Nothing came of it."];
}

export function bookLines(bids: readonly BookLevel[], asks: readonly BookLevel[], levels: number): string[] {
  const rows = Array.from({ length: Math.min(levels, Math.max(bids.length, asks.length)) }, (_, index) => ({
    bidSize: bids[index]?.quantity,
    bid: bids[index]?.price,
    ask: asks[index]?.price,
    askSize: asks[index]?.quantity,
  }));
  return rows.length === 0 ? ["The book is empty."] : tableLines(rows, ["bidSize", "bid", "ask", "askSize"]);
}
