// What a comparison finds. Each difference has a result for every edition, and the rules that explain it.

import type { Cause, CrossKind, Edition } from "../../engine/index.ts";
import type { MarketEventOf } from "../../protocol/events.ts";

export interface Reason extends Cause {
  readonly rulebook: Edition;
  /** The order that the rule applied to, if this difference only follows from that order's. */
  readonly through?: string;
}

export type ByEdition<T> = Partial<Record<Edition, T>>;

export interface Fill {
  readonly time: string;
  readonly quantity: number;
  readonly price: string;
  readonly cross?: CrossKind;
  readonly venue?: string;
}

export type Piece = MarketEventOf<"book">["bids"][number];

export interface Outcome {
  /** The requests that were rejected: the order itself, a cancel or a replace. */
  readonly rejected: string[];
  readonly fills: Fill[];
  cancelled: number;
  open: number;
  /** Where its open shares stand in the final book. */
  readonly resting: Pick<Piece, "quantity" | "price" | "displayPrice">[];
}

interface Difference<Result> {
  readonly symbol: string;
  readonly results: ByEdition<Result>;
  readonly reasons: Reason[];
}

export interface OrderDifference extends Difference<Outcome> {
  readonly mpid: string;
  readonly clientOrderId: string;
  /** Null if no edition took it. */
  readonly terms: Pick<MarketEventOf<"accepted">, "side" | "quantity" | "price" | "orderType"> | null;
}

export interface CrossDifference extends Difference<Pick<Fill, "time" | "quantity" | "price"> | null> {
  readonly kind: CrossKind;
  readonly date: string;
}

/** One price of the final book, with its queue. */
export interface LevelDifference extends Difference<Piece[]> {
  readonly side: "buy" | "sell";
  readonly price: string;
}

/** A command that names no order, and that only some editions take. */
export interface CommandDifference extends Difference<"taken" | "rejected"> {
  readonly time: string;
  readonly request: string;
}

export interface Totals {
  trades: number;
  shares: number;
  rejections: number;
}

export interface Differences {
  readonly rulebooks: readonly Edition[];
  readonly totals: ByEdition<Totals>;
  readonly commands: CommandDifference[];
  readonly crosses: CrossDifference[];
  readonly orders: OrderDifference[];
  readonly book: LevelDifference[];
}

export function differ(results: readonly unknown[]): boolean {
  return new Set(results.map((result) => JSON.stringify(result))).size > 1;
}

export function reasonOf(rulebook: Edition, { reason, rule, message }: Cause): Reason {
  return { rulebook, reason, rule, message };
}

/** One difference causes the next, so without a limit a long day's last orders would inherit every reason. */
const MAX_REASONS = 12;

export function addReasons(known: Reason[], more: readonly Reason[]): void {
  for (const reason of more) {
    const isKnown = known.some(({ rulebook, message }) => rulebook === reason.rulebook && message === reason.message);
    if (!isKnown && known.length < MAX_REASONS) known.push(reason);
  }
}

export function pairsOf<T>(items: readonly T[]): [T, T][] {
  return items.flatMap((first, index) => items.slice(index + 1).map((second): [T, T] => [first, second]));
}
