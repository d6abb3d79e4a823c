import { because } from "../../engine/cause.ts";
import type { Cause, Edition } from "../../engine/index.ts";
import type { MarketEvent, MarketEventOf } from "../../protocol/events.ts";
import type { Fill, OrderDifference, Outcome, Reason } from "./differences.ts";

const DELIVERED = because("delivered", "4710", "an order that is delivered executes only when its recipient answers");

/** What happened to an order at one instant, under one edition. */
export interface OrderChanges {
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

/** Drops the number from a quote side's id. Editions renew quotes at different times, so all renewals are one order. */
export function stableOrderId(clientOrderId: string): string {
  return clientOrderId.replace(/^(quote-(?:bid|offer))-\d+$/, "$1");
}

/** One order of the file, under all the editions at once. */
export class TrackedOrder {
  readonly symbol: string;
  readonly mpid: string;
  readonly clientOrderId: string;
  readonly isQuote: boolean;
  /** Its position among the file's orders. */
  readonly number: number;
  readonly reasons: Reason[] = [];
  readonly accepted = new Map<Edition, MarketEventOf<"accepted">>();
  private readonly outcomes = new Map<Edition, Outcome>();
  private readonly prices = new Map<Edition, string>();
  private readonly pendingChanges = new Map<Edition, OrderChanges>();

  constructor(symbol: string, mpid: string, clientOrderId: string, number: number) {
    this.symbol = symbol;
    this.mpid = mpid;
    this.clientOrderId = stableOrderId(clientOrderId);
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

  changes(rulebook: Edition): OrderChanges {
    const known = this.pendingChanges.get(rulebook);
    if (known !== undefined) return known;
    const [{ open }, prices] = [this.outcome(rulebook), this.prices.get(rulebook) ?? ""];
    const changes = { rejected: [], fills: [], routedTo: [], causes: [], cancelled: 0, open, prices };
    this.pendingChanges.set(rulebook, changes);
    return changes;
  }

  /** `openQuantity` is what the event leaves of this order, if the event gives it. */
  record(rulebook: Edition, event: MarketEvent, openQuantity: number | undefined): void {
    const changes = this.changes(rulebook);
    const { time } = event;
    changes.open = event.type === "accepted" ? event.quantity : (openQuantity ?? changes.open);
    if (event.type === "accepted") this.accepted.set(rulebook, event);
    if (event.type === "rejected" && event.reason !== "unknownOrder") changes.rejected.push(event.request);
    if (event.type === "cancelled") changes.cancelled += event.quantity;
    if (event.type === "repriced") changes.prices = `${event.price} ${event.displayPrice}`;
    if (event.type === "delivered" || event.type === "awaitingAnswer") changes.causes.push(DELIVERED);
    if (event.type === "routed") changes.routedTo.push(event.venue);
    if (event.type === "awayFill")
      addFill(changes.fills, { time, quantity: event.quantity, price: event.price, venue: event.venue });
    if (event.type === "trade")
      addFill(changes.fills, {
        time,
        quantity: event.quantity,
        price: event.price,
        ...(event.cross && { cross: event.cross }),
      });
    if ("message" in event && "rule" in event) changes.causes.push(event as Cause);
  }

  /** Whether the two editions came to this instant with the same shares open. */
  hadSameOpenShares(a: Edition, b: Edition): boolean {
    return this.outcome(a).open === this.outcome(b).open;
  }

  /** Whether its open shares or prices already differed between the two editions before this instant. */
  hadDiverged(a: Edition, b: Edition): boolean {
    return !this.hadSameOpenShares(a, b) || (this.outcome(a).open > 0 && this.prices.get(a) !== this.prices.get(b));
  }

  /** Its reasons as another difference inherits them, marked as coming through this order. */
  inheritedReasons(a: Edition, b: Edition): Reason[] {
    const own = this.reasons.filter(({ rulebook }) => rulebook === a || rulebook === b);
    return own.map((reason) => ({ ...reason, through: reason.through ?? `${this.mpid} ${this.clientOrderId}` }));
  }

  commitChanges(): void {
    for (const [rulebook, changes] of this.pendingChanges) {
      const outcome = this.outcome(rulebook);
      outcome.rejected.push(...changes.rejected);
      for (const fill of changes.fills) addFill(outcome.fills, fill);
      outcome.cancelled += changes.cancelled;
      outcome.open = changes.open;
      if (changes.prices !== "") this.prices.set(rulebook, changes.prices);
    }
    this.pendingChanges.clear();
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
