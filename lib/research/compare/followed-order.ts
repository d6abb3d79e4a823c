import { because } from "../../engine/cause.ts";
import type { Cause, Edition } from "../../engine/index.ts";
import type { MarketEvent, MarketEventOf } from "../../protocol/events.ts";
import type { Fill, OrderDifference, Outcome, Reason } from "./differences.ts";

const DELIVERED = because("delivered", "4710", "an order that is delivered executes only when its recipient answers");

/** What befell an order at one instant, under one edition. */
export interface Turn {
  readonly rejected: string[];
  readonly fills: Fill[];
  readonly routedTo: string[];
  readonly causes: Cause[];
  cancelled: number;
  open: number;
  /** Its ranked and displayed prices, once they are not its limit. */
  prices: string;
}

/** Shares at one price and instant are one fill, whoever was on the other side. */
function addFill(fills: Fill[], fill: Fill): void {
  const last = fills.at(-1);
  const isSame = last?.time === fill.time && last.price === fill.price;
  if (!isSame || last.venue !== fill.venue || last.cross !== fill.cross) fills.push(fill);
  else fills[fills.length - 1] = { ...last, quantity: last.quantity + fill.quantity };
}

/** The engine numbers each new side of a quote, and editions renew them apart. So a member's bid counts as one order. */
export function lastingId(clientOrderId: string): string {
  return clientOrderId.replace(/^(quote-(?:bid|offer))-\d+$/, "$1");
}

/** One order of the file, under all the editions at once. */
export class FollowedOrder {
  readonly symbol: string;
  readonly mpid: string;
  readonly clientOrderId: string;
  readonly isQuote: boolean;
  /** Its place among the file's orders. */
  readonly number: number;
  readonly reasons: Reason[] = [];
  readonly accepted = new Map<Edition, MarketEventOf<"accepted">>();
  private readonly outcomes = new Map<Edition, Outcome>();
  private readonly prices = new Map<Edition, string>();
  private readonly turns = new Map<Edition, Turn>();

  constructor(symbol: string, mpid: string, clientOrderId: string, number: number) {
    this.symbol = symbol;
    this.mpid = mpid;
    this.clientOrderId = lastingId(clientOrderId);
    this.isQuote = this.clientOrderId !== clientOrderId;
    this.number = number;
  }

  get isOpen(): boolean {
    return [...this.outcomes.values()].some(({ open }) => open > 0);
  }

  get terms(): MarketEventOf<"accepted"> | undefined {
    return this.accepted.values().next().value;
  }

  /** As it stood before the present instant. */
  outcome(rulebook: Edition): Outcome {
    const outcome = this.outcomes.get(rulebook) ?? { rejected: [], fills: [], cancelled: 0, open: 0, resting: [] };
    this.outcomes.set(rulebook, outcome);
    return outcome;
  }

  turn(rulebook: Edition): Turn {
    const known = this.turns.get(rulebook);
    if (known !== undefined) return known;
    const [{ open }, prices] = [this.outcome(rulebook), this.prices.get(rulebook) ?? ""];
    const turn = { rejected: [], fills: [], routedTo: [], causes: [], cancelled: 0, open, prices };
    this.turns.set(rulebook, turn);
    return turn;
  }

  /** `openQuantity` is what the event leaves of this order, where it says. */
  learn(rulebook: Edition, event: MarketEvent, openQuantity: number | undefined): void {
    const turn = this.turn(rulebook);
    const { time } = event;
    turn.open = event.type === "accepted" ? event.quantity : (openQuantity ?? turn.open);
    if (event.type === "accepted") this.accepted.set(rulebook, event);
    if (event.type === "rejected" && event.reason !== "unknownOrder") turn.rejected.push(event.request);
    if (event.type === "cancelled") turn.cancelled += event.quantity;
    if (event.type === "repriced") turn.prices = `${event.price} ${event.displayPrice}`;
    if (event.type === "delivered" || event.type === "awaitingAnswer") turn.causes.push(DELIVERED);
    if (event.type === "routed") turn.routedTo.push(event.venue);
    if (event.type === "awayFill")
      addFill(turn.fills, { time, quantity: event.quantity, price: event.price, venue: event.venue });
    if (event.type === "trade")
      addFill(turn.fills, {
        time,
        quantity: event.quantity,
        price: event.price,
        ...(event.cross && { cross: event.cross }),
      });
    if ("message" in event && "rule" in event) turn.causes.push(event as Cause);
  }

  /** Whether the two editions came to this instant with the same shares open. */
  wasLevel(a: Edition, b: Edition): boolean {
    return this.outcome(a).open === this.outcome(b).open;
  }

  /** Whether it came to this instant otherwise under the one than under the other. */
  wasParted(a: Edition, b: Edition): boolean {
    return !this.wasLevel(a, b) || (this.outcome(a).open > 0 && this.prices.get(a) !== this.prices.get(b));
  }

  /** Its reasons, for a difference that follows from its own. */
  handedDown(a: Edition, b: Edition): Reason[] {
    const own = this.reasons.filter(({ rulebook }) => rulebook === a || rulebook === b);
    return own.map((reason) => ({ ...reason, through: reason.through ?? `${this.mpid} ${this.clientOrderId}` }));
  }

  endTurn(): void {
    for (const [rulebook, turn] of this.turns) {
      const outcome = this.outcome(rulebook);
      outcome.rejected.push(...turn.rejected);
      for (const fill of turn.fills) addFill(outcome.fills, fill);
      outcome.cancelled += turn.cancelled;
      outcome.open = turn.open;
      if (turn.prices !== "") this.prices.set(rulebook, turn.prices);
    }
    this.turns.clear();
  }

  difference(rulebooks: readonly Edition[]): OrderDifference {
    const { symbol, mpid, clientOrderId, reasons, terms: first } = this;
    const terms = first
      ? { side: first.side, quantity: first.quantity, price: first.price, orderType: first.orderType }
      : null;
    const results = Object.fromEntries(rulebooks.map((rulebook) => [rulebook, this.outcome(rulebook)]));
    return { symbol, mpid, clientOrderId, terms, results, reasons };
  }
}
