import type { Quotation } from "../../engine/events.ts";

export const LINK_FAILURES = ["none", "refusing", "silent", "unreachable"] as const;
export type LinkFailure = (typeof LINK_FAILURES)[number];

interface LinkTerms {
  /** The market's name in commands and events. */
  readonly name: string;
  /** The prefix of each order id sent there, so that two venues that share a key never use the same id. */
  readonly tag: string;
  readonly symbols: readonly string[];
  readonly dark: boolean;
}

export interface CrossbookLink extends LinkTerms {
  readonly kind: "crossbook";
  readonly url: string;
  /** A member's key at the other venue. It is sent nowhere else. */
  readonly key: string;
}

export interface SimulatedLink extends LinkTerms {
  readonly kind: "simulated";
  readonly quotes: readonly SymbolQuote[];
  readonly delayMillis: number;
  readonly failure: LinkFailure;
}

export interface SymbolQuote extends Quotation {
  readonly symbol: string;
}

export type Link = CrossbookLink | SimulatedLink;
