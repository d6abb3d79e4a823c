// What the routes for links take and answer.

import type { RouteInstruction, Side } from "../../engine/commands.ts";
import type { PositionView } from "../orders/queries/read-positions.ts";
import type { LinkFailure } from "./link.ts";

export interface StandingQuote {
  readonly symbol: string;
  readonly bid?: string;
  readonly bidSize?: number;
  readonly ask?: string;
  readonly askSize?: number;
}

interface LinkTerms {
  readonly name: string;
  readonly symbols: readonly string[];
  readonly dark?: boolean;
}

interface CrossbookTerms extends LinkTerms {
  readonly kind: "crossbook";
  readonly url: string;
}

interface SimulatedTerms extends LinkTerms {
  readonly kind: "simulated";
  readonly quotes?: readonly StandingQuote[];
  readonly delayMillis?: number;
  readonly failure?: LinkFailure;
}

/** A link that keeps its `url` keeps its `key`, if none is given. */
export type NewLink = (CrossbookTerms & { readonly key?: string }) | SimulatedTerms;

export type LinkView = Required<CrossbookTerms | SimulatedTerms> & {
  /** The symbols in which its quotes are ignored. */
  readonly selfHelp: readonly string[];
  /** The real time at which its quotes were last asked for. */
  readonly checkedAt: string | null;
  /** Why they did not come, if they did not. */
  readonly fault: string | null;
};

/** Shares at a linked market that has not given its final answer. */
export interface OrderAway {
  readonly symbol: string;
  readonly routeId: number;
  readonly venue: string;
  readonly mpid: string;
  readonly clientOrderId: string;
  readonly side: Side;
  readonly instruction: RouteInstruction;
  readonly price: string | null;
  readonly quantity: number;
  readonly executedQuantity: number;
  readonly status: "waiting" | "sent" | "working" | "recalled" | "overdue";
  readonly routedAt: string;
  /** Its `clientOrderId` at the other market, once it has been sent. */
  readonly awayOrderId: string | null;
}

export interface ErrorFill extends Pick<OrderAway, "symbol" | "routeId" | "venue" | "mpid" | "clientOrderId" | "side"> {
  readonly time: string;
  readonly quantity: number;
  readonly price: string;
}

export interface ErrorAccount {
  readonly positions: PositionView[];
  /** The latest 100, newest first. */
  readonly fills: ErrorFill[];
}
