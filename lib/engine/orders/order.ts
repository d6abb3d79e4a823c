import type { Book } from "../book/book.ts";
import type { Piece } from "../book/level.ts";
import type { OrderAttributes, OrderKey, Peg, RouteInstruction, Side, TimeInForce } from "../commands.ts";
import { BUY, SELL, type Sign } from "../prices.ts";
import type { RouteState } from "../routing/route-state.ts";
import type { SystemNotes } from "../systems/types.ts";
import type { Instant } from "../time.ts";
import type { Price, Shares } from "../units.ts";
import type { Lifetime } from "./time-in-force.ts";
import type { OrderType } from "./types/order-type.ts";

/** What the system must remember of some orders. It is plain data, replaced whole and never altered. */
export interface OrderNotes extends SystemNotes {
  readonly expiresAt?: Instant;
  /** Where the system has put it, if it is pegged or not at its limit. It changes only while the order is off the book. */
  readonly placement?: Placement;
  /** The worst price of a primary or market peg (Rule 4703(d)). */
  readonly collar?: Price;
  /** The cross that it is flagged for, until that cross is over. */
  readonly awaits?: "open" | "close";
  /** An ISO has been processed once, and is now an ordinary order. */
  readonly swept?: boolean;
  /** The end of its holding period, and after that its time stamp as an eligible order (Rule 4702(b)(14), (15)). */
  readonly holdsUntil?: Instant;
  readonly eligibleStamp?: number;
  /** The last trade before an order with discretion was posted. */
  readonly lastTradeSeen?: number;
  readonly isQuote?: boolean;
  /** Set while it has shares at other markets. `answerBy` is the deadline for their reports. */
  readonly trip?: RouteState;
  readonly answerBy?: Instant;
  /** The step of its routing strategy at which it goes on. */
  readonly routeStep?: number;
  /** The last auction of the listing market that is over for it. */
  readonly lastAuction?: RouteInstruction;
  /** IM-6200-1(f) and (g). */
  readonly routeCollar?: Price;
  readonly mostRoutedShares?: Shares;
  /** Where a routed market peg rests once nothing is left to follow. */
  readonly routedAt?: Price;
  readonly activatesAt?: Instant;
}

export interface Placement {
  /** The ranked price. */
  readonly price: Price;
  readonly displayPrice: Price | null;
  /** Where its reserve ranks, if that is not `price`. */
  readonly reservePrice?: Price;
  /** What keeps it from its own price: a protected quote, our displayed book, a band or the short sale test. */
  readonly heldBy: "away" | "book" | "band" | "shortSale" | null;
}

export const NO_ATTRIBUTES: OrderAttributes = Object.freeze({});
export const NO_NOTES: OrderNotes = Object.freeze({});

export class Order {
  /** 0 until it is accepted. */
  id = 0;
  readonly mpid: string;
  readonly clientOrderId: string;
  side: Side;
  readonly sign: Sign;
  readonly type: OrderType;
  readonly lifetime: Lifetime;
  readonly attributes: OrderAttributes;
  limit: Price | null;
  open: Shares;
  executed: Shares = 0;
  /** Its time priority (Rule 4756(a)(2)). */
  stamp = 0;
  /** How often it has been replaced or repriced today (Rule 4756(a)(4)). */
  changes = 0;
  notes: OrderNotes = NO_NOTES;
  /** Whether it has no attribute and is of a type with no rules of its own, so that it can take the fast paths. */
  readonly isPlain: boolean;
  /** Where it rests. Null while it is being processed. */
  book: Book | null = null;
  /** Its newest piece, from which `sibling` leads to the others. */
  piece: Piece | null = null;
  /** Its place in the `OrderTable`. */
  hash = 0;
  nextInBucket: Order | null = null;

  constructor(
    sender: OrderKey & { readonly side: Side },
    type: OrderType,
    lifetime: Lifetime,
    limit: Price | null,
    open: Shares,
    attributes: OrderAttributes,
  ) {
    this.mpid = sender.mpid;
    this.clientOrderId = sender.clientOrderId;
    this.side = sender.side;
    this.sign = sender.side === "buy" ? BUY : SELL;
    this.type = type;
    this.lifetime = lifetime;
    this.attributes = attributes;
    this.limit = limit;
    this.open = open;
    this.isPlain = attributes === NO_ATTRIBUTES && type.isPlain;
  }

  get timeInForce(): TimeInForce {
    return this.lifetime.name;
  }

  get immediate(): boolean {
    return this.lifetime.immediate;
  }

  /** Whether it is open and in no book: it has yet to be posted, sent away or cancelled. */
  get isBeingProcessed(): boolean {
    return this.open > 0 && this.book === null;
  }

  /** Rule 4752(a)(7). */
  get forMarketHours(): boolean {
    return this.timeInForce === "MDAY" || this.timeInForce === "MGTC" || this.timeInForce === "MIOC";
  }

  get hasReserve(): boolean {
    return this.attributes.displayQuantity !== undefined;
  }

  get peg(): Peg | null {
    return this.attributes.peg === undefined || this.notes.unpegged ? this.type.peg : this.attributes.peg;
  }

  /** Whether its price or its discretionary range follows the market. */
  get isPegged(): boolean {
    return this.peg !== null || this.type.pricing !== null || this.attributes.discretionPeg !== undefined;
  }

  /** Whether it behaves as if entered through an OUCH port, whose orders the system does not follow up. */
  get hasPortChoice(): boolean {
    return (this.attributes.onReprice ?? "adjust") !== "adjust";
  }

  /** Whether its price is taken from other orders. No displayed peg is priced from such an order, so none can chase. */
  get isDerived(): boolean {
    const heldBy = this.notes.placement?.heldBy;
    return this.peg !== null || this.type.pricing !== null || heldBy === "book" || heldBy === "shortSale";
  }

  /** Rule 4703(e) and (l). */
  get joinsCrosses(): boolean {
    return this.type.joinsCrosses && this.attributes.minQuantity === undefined && !this.notes.staysOutOfCrosses;
  }

  /** Whether none of it is displayed. */
  get isHidden(): boolean {
    return !this.type.displayed || this.notes.placement?.displayPrice === null;
  }

  get attributable(): boolean {
    return this.type.attributed || this.attributes.attributable === true;
  }

  /** The names by which events know it. */
  get names(): OrderKey & { readonly orderId: number } {
    return { mpid: this.mpid, clientOrderId: this.clientOrderId, orderId: this.id };
  }

  /** The change is recorded now if the order rests, or else when it is posted or closed. */
  note(notes: OrderNotes): void {
    this.notes = { ...this.notes, ...notes };
    this.book?.register.touch(this);
  }
}
