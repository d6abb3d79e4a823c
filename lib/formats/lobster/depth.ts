import type { BuyOrSell } from "../../engine/events.ts";
import type { Price, Shares } from "../../engine/units.ts";
import { invalidField } from "../input/errors.ts";
import { parseLines } from "../input/lines.ts";
import type { Source } from "../input/source.ts";
import { parseInteger, rowParser } from "./cells.ts";

/** One side's levels, best first. LOBSTER pads missing levels with zero shares at a dummy price. */
export type Levels = readonly { readonly price: Price; readonly shares: Shares }[];
export type Depth = Readonly<Record<BuyOrSell, Levels>>;

function parseDepth(cells: readonly string[]): Depth {
  if (cells.length % 4 !== 0) {
    throw invalidField("the row", `must have four columns for each level (ask, size, bid, size), not ${cells.length}`);
  }
  const numbers = cells.map((cell, index) => parseInteger(`column ${index + 1}`, cell));
  const levels = (offset: number): Levels =>
    Array.from({ length: cells.length / 4 }, (_, level) => ({
      price: numbers[level * 4 + offset] as Price,
      shares: numbers[level * 4 + offset + 1] as Shares,
    }));
  return { sell: levels(0), buy: levels(2) };
}

/** The rows of an order book file. Row N is the book after message N. */
export async function* readDepths(source: Source, encoding: string | undefined): AsyncGenerator<Depth> {
  for await (const batch of parseLines(source, encoding, rowParser(parseDepth))) yield* batch;
}
