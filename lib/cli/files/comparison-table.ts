import { printable } from "../../core/platform/printable.ts";
import type { Edition } from "../../engine/index.ts";
import { groupDigits, pluralize } from "../../formats/text/counts.ts";
import type { ByEdition, Differences, Fill, Outcome, Piece, Reason } from "../../research/compare/differences.ts";

/** Each cell is a list of lines. */
type Row = readonly (readonly string[])[];

const MAX_LINES = 6;
const PAGE_WIDTH = 110;

const timeOfDayOf = (time: string): string => time.slice(11, 19);

function fillText({ time, quantity, price, cross, venue }: Fill): string {
  return `${groupDigits(quantity)} @ ${price} ${venue ? `on ${venue}` : cross ? `in ${cross}` : "at"} ${timeOfDayOf(time)}`;
}

function displayText({ price, displayPrice }: Outcome["resting"][number]): string {
  return displayPrice === null ? " hidden" : displayPrice === price ? "" : ` shown ${displayPrice}`;
}

function outcomeLines({ rejected, fills, cancelled, open, resting }: Outcome): string[] {
  const waiting = resting.reduce((left, { quantity }) => left - quantity, open);
  return [
    ...rejected.map((request) => (request === "order" ? "rejected" : `${request} rejected`)),
    ...fills.map(fillText),
    ...(cancelled > 0 ? [`${groupDigits(cancelled)} cancelled`] : []),
    ...resting.map((piece) => `${groupDigits(piece.quantity)} rest @ ${piece.price}${displayText(piece)}`),
    ...(waiting > 0 ? [`${groupDigits(waiting)} wait`] : []),
  ];
}

function pieceText(piece: Piece): string {
  return `${groupDigits(piece.quantity)} ${piece.mpid} ${piece.clientOrderId}${displayText(piece)}`;
}

function limitLines(lines: readonly string[]): readonly string[] {
  if (lines.length === 0) return ["-"];
  return lines.length > MAX_LINES
    ? [...lines.slice(0, MAX_LINES - 1), `and ${lines.length - MAX_LINES + 1} more`]
    : lines;
}

function wrapText(start: string, text: string): string[] {
  const lines = text.match(new RegExp(`\\S.{0,${PAGE_WIDTH - start.length - 1}}(?= |$)|\\S+`, "g")) ?? [];
  return lines.map((line, index) => (index === 0 ? start : " ".repeat(start.length)) + line);
}

/** Each rule is spelled out once, under the table, and the rows give its number. */
class Footnotes {
  private readonly notes = new Map<string, { number: number; rulebooks: Set<Edition> }>();

  cell(reasons: readonly Reason[]): string[] {
    if (reasons.length === 0) return ["not traced"];
    return [...new Set(reasons.map(({ through }) => through))].map((source) => {
      const numbers = reasons.filter(({ through }) => through === source).map((reason) => this.numberOf(reason));
      return `${[...new Set(numbers)].sort((a, b) => a - b).join(" ")}${source ? ` via ${source}` : ""}`;
    });
  }

  lines(): string[] {
    return [...this.notes].flatMap(([message, { number, rulebooks }]) =>
      wrapText(`${String(number).padStart(3)}  `, `${[...rulebooks].sort().join(", ")}: ${message}`),
    );
  }

  private numberOf({ rulebook, message }: Reason): number {
    const note = this.notes.get(message) ?? { number: this.notes.size + 1, rulebooks: new Set() };
    this.notes.set(message, note);
    note.rulebooks.add(rulebook);
    return note.number;
  }
}

/** A section of the table: its heading, its rows, and how many more were left out. */
interface Section {
  readonly rows: readonly Row[];
  readonly omitted: number;
}

function sectionsOf(differences: Differences, limit: number, notes: Footnotes): Section[] {
  const { rulebooks, commands, crosses, orders, book } = differences;
  const section = <Result, Item extends { results: ByEdition<Result>; reasons: Reason[] }>(
    heading: string,
    items: readonly Item[],
    label: (item: Item) => string[],
    cell: (result: Result) => string[],
  ): Section[] => {
    const rows = items
      .slice(0, limit)
      .map((item) => [
        label(item),
        ...rulebooks.map((rulebook) => limitLines(cell(item.results[rulebook] as Result))),
        limitLines(notes.cell(item.reasons)),
      ]);
    const headings = [heading, ...rulebooks, "RULES"].map((text) => [text]);
    return items.length === 0 ? [] : [{ rows: [headings, ...rows], omitted: items.length - rows.length }];
  };
  return [
    ...section(
      "COMMAND",
      commands,
      (command) => [`${command.symbol} ${command.request} ${timeOfDayOf(command.time)}`],
      (result: string) => [result],
    ),
    ...section(
      "CROSS",
      crosses,
      ({ symbol, kind, date }) => [`${symbol} ${kind} ${date}`],
      (cross: Fill | null) => [cross ? fillText(cross) : "none"],
    ),
    ...section(
      "ORDER",
      orders,
      ({ symbol, mpid, clientOrderId, terms }) => [
        `${symbol} ${mpid} ${clientOrderId}`,
        ...(terms
          ? [`  ${terms.side} ${groupDigits(terms.quantity)} ${terms.price ? `@ ${terms.price}` : terms.orderType}`]
          : []),
      ],
      outcomeLines,
    ),
    ...section(
      "FINAL BOOK",
      book,
      ({ symbol, side, price }) => [`${symbol} ${side === "buy" ? "bid" : "offer"} ${price}`],
      (queue: Piece[]) => queue.map(pieceText),
    ),
  ];
}

function totalsOf({ rulebooks, totals }: Differences): Section {
  const row = (name: "trades" | "shares" | "rejections"): Row => [
    [name],
    ...rulebooks.map((rulebook: Edition) => [groupDigits(totals[rulebook]?.[name] ?? 0)]),
  ];
  return {
    rows: [["IN ALL", ...rulebooks].map((text) => [text]), row("trades"), row("shares"), row("rejections")],
    omitted: 0,
  };
}

function layOut(sections: readonly Section[]): string[] {
  const widths: number[] = [];
  for (const row of sections.flatMap(({ rows }) => rows))
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, ...cell.map((line) => printable(line).length));
  const linesOf = (row: Row): string[] =>
    Array.from({ length: Math.max(...row.map((cell) => cell.length)) }, (_, line) =>
      row
        .map((cell, column) => printable(cell[line] ?? "").padEnd(widths[column] ?? 0))
        .join("  ")
        .trimEnd(),
    );
  return sections.flatMap(({ rows, omitted }) => [
    ...rows.flatMap(linesOf),
    ...(omitted > 0 ? [`and ${groupDigits(omitted)} more: raise --limit, or use --json`] : []),
    "",
  ]);
}

/** The differences side by side, with at most `limit` rows of each kind. */
export function comparisonLines(differences: Differences, limit: number): string[] {
  const notes = new Footnotes();
  const sections = sectionsOf(differences, limit, notes);
  const table = layOut([...sections, totalsOf(differences)]);
  if (sections.length === 0)
    return [...table, `No differences under ${pluralize(differences.rulebooks.length, "edition")}.`];
  return [...table, "RULES", ...notes.lines()];
}
