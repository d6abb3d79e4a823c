import type { BuyOrSell } from "../../engine/events.ts";
import { DAY, type Nanos, SECOND } from "../../engine/time.ts";
import type { Price, Shares } from "../../engine/units.ts";
import { normalizeNumber } from "../csv/numbers.ts";
import { invalidField } from "../input/errors.ts";
import { parseLines } from "../input/lines.ts";
import type { Batches } from "../input/reader.ts";
import type { Source } from "../input/source.ts";
import { parseInteger, rowParser } from "./cells.ts";

/** In the order of LOBSTER's type numbers, from 1. */
const KINDS = ["add", "reduce", "delete", "execute", "hiddenExecution", "cross", "halt"] as const;

export interface FileOrder {
  readonly id: number;
  readonly side: BuyOrSell;
  readonly price: Price;
  readonly shares: Shares;
}

export interface LobsterMessage extends FileOrder {
  readonly line: number;
  readonly nanos: Nanos;
  readonly kind: (typeof KINDS)[number];
}

export function changesBook({ kind }: Pick<LobsterMessage, "kind">): boolean {
  return KINDS.indexOf(kind) <= KINDS.indexOf("execute");
}

function parseNanos(cell: string): Nanos {
  const [, seconds, fraction = ""] = /^(\d{1,5})(?:[.,](\d*))?$/.exec(normalizeNumber(cell)) ?? [];
  const nanos = Number(seconds) * SECOND + Number(fraction.slice(0, 9).padEnd(9, "0"));
  if (!(nanos < DAY)) throw invalidField("time (column 1)", "must be seconds after midnight", cell);
  return nanos;
}

function parseMessage(cells: readonly string[], line: number): LobsterMessage {
  // Some files have a seventh column, with the MPID of an attributed order.
  if (cells.length < 6 || cells.length > 7) {
    throw invalidField("the row", `must have six columns (time, type, id, shares, price, side), not ${cells.length}`);
  }
  const [time = "", type = "", id = "", shares = "", price = "", side = ""] = cells;
  const nanos = parseNanos(time);
  const kind = KINDS[parseInteger("type (column 2)", type) - 1];
  if (kind === undefined) throw invalidField("type (column 2)", "must be from 1 to 7", type);
  const min = changesBook({ kind }) ? 1 : -1;
  const direction = parseInteger("side (column 6)", side);
  if (min === 1 && Math.abs(direction) !== 1) throw invalidField("side (column 6)", "must be 1 or -1", side);
  return {
    line,
    nanos,
    kind,
    id: parseInteger("id (column 3)", id, Math.min(min, 0)),
    shares: parseInteger("shares (column 4)", shares, min),
    price: parseInteger("price (column 5, dollars times 10,000)", price, min),
    side: direction === 1 ? "buy" : "sell",
  };
}

export function readMessages(source: Source, encoding: string | undefined): Batches<LobsterMessage> {
  return parseLines(source, encoding, rowParser(parseMessage));
}
