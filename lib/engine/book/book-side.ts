import { isBeyond, type Sign } from "../prices.ts";
import type { Price, Shares } from "../units.ts";
import { Level, type Piece } from "./level.ts";

/** Up to this many levels are moved faster one by one than by `splice`. */
const MAX_LEVELS_SHIFTED = 24;

/** The bids or the offers of one book, in price priority (Rule 4757(a)(1)(A)). */
export class BookSide {
  readonly sign: Sign;
  best: Level | null = null;
  /** Counts the pieces ever added, so that a change can be noticed. */
  additions = 0;
  /** The best is last, where most changes happen and cost least. */
  private readonly ladder: Level[] = [];

  constructor(sign: Sign) {
    this.sign = sign;
  }

  get first(): Piece | null {
    return this.best === null ? null : this.best.first;
  }

  /** The piece that is next in priority. */
  after(piece: Piece): Piece | null {
    return piece.next ?? piece.level.worse?.first ?? null;
  }

  *levels(): Generator<Level> {
    for (let level = this.best; level !== null; level = level.worse) yield level;
  }

  *pieces(): Generator<Piece> {
    for (let piece = this.first; piece !== null; piece = this.after(piece)) yield piece;
  }

  /** The pieces that rank at `price` or better. */
  *piecesWithin(price: Price): Generator<Piece> {
    for (let piece = this.first; piece && !isBeyond(this.sign, price, piece.level.price); piece = this.after(piece)) {
      yield piece;
    }
  }

  /** Opens the level if there is none. The caller must put a piece in it. */
  levelAt(price: Price): Level {
    this.additions += 1;
    const index = this.indexOf(price);
    const level = index < this.ladder.length ? (this.ladder[index] as Level) : null;
    return level !== null && level.price === price ? level : this.open(price, index, level);
  }

  reduce(piece: Piece, shares: Shares): void {
    piece.level.reduce(piece, shares);
    if (piece.level.first === null) this.close(piece.level);
  }

  private open(price: Price, index: number, better: Level | null): Level {
    const { ladder } = this;
    const level = new Level(price);
    level.worse = better === null ? this.best : better.worse;
    if (better === null) this.best = level;
    else better.worse = level;
    if (ladder.length - index > MAX_LEVELS_SHIFTED) ladder.splice(index, 0, level);
    else {
      for (let at = ladder.push(level) - 1; at > index; at--) ladder[at] = ladder[at - 1] as Level;
      ladder[index] = level;
    }
    return level;
  }

  private close(level: Level): void {
    const { ladder } = this;
    const index = this.indexOf(level.price);
    if (level === this.best) this.best = level.worse;
    else (ladder[index + 1] as Level).worse = level.worse;
    if (ladder.length - index > MAX_LEVELS_SHIFTED) ladder.splice(index, 1);
    else {
      for (let at = index + 1; at < ladder.length; at++) ladder[at - 1] = ladder[at] as Level;
      ladder.pop();
    }
  }

  /** How many levels are worse than `price`. */
  private indexOf(price: Price): number {
    let low = 0;
    let high = this.ladder.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (isBeyond(this.sign, price, (this.ladder[middle] as Level).price)) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
