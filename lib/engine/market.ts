import { type Book, type Books, emptyBooks } from "./book/book.ts";
import { cited } from "./cause.ts";
import type { EngineCommand, Listing } from "./commands.ts";
import type { Announcement, Cause, EngineEvent } from "./events.ts";
import type { Order } from "./orders/order.ts";
import { OrderRegister } from "./orders/register.ts";
import { withAuxiliary } from "./rulebooks/auxiliary-close.ts";
import type { Rulebook } from "./rulebooks/rulebook.ts";
import { Calendar } from "./schedule/calendar.ts";
import { Deadlines } from "./schedule/deadlines.ts";
import type { MarketState } from "./state/market-state.ts";
import type { SystemTransient } from "./systems/types.ts";
import { type Instant, isBefore } from "./time.ts";
import type { Price } from "./units.ts";

/** All that is known of one symbol. The rules are functions over it, and it holds none itself. */
export class Market {
  readonly symbol: string;
  readonly state: MarketState;
  /** The listing's edition with its settings applied, and that with today's auxiliary procedures. */
  edition: Rulebook;
  rules: Rulebook;
  hasSystems = false;
  calendar: Calendar;
  now: Instant;
  readonly orders = new OrderRegister();
  readonly books: Books = emptyBooks(this.orders);
  readonly continuous: Book = this.books.continuous;
  readonly expiries = new Deadlines("expiresAt");
  readonly holdingPeriods = new Deadlines("holdsUntil");
  readonly routeDeadlines = new Deadlines("answerBy");
  readonly activations = new Deadlines("activatesAt");
  /** No timer is due before this. */
  earliestTimer: Instant;
  /** Reserve orders that have traded since the last replenishment. */
  readonly depleted: Order[] = [];
  /** Sides of quotes that have just traded their last share, each with its price. */
  readonly exhaustedQuotes: { readonly order: Order; readonly price: Price }[] = [];
  /** Routed orders whose last leg a simulated market has just given back. */
  readonly returning: Order[] = [];
  /** Whether anything has traded in market hours since the protections last ran. */
  hasNewSales = false;
  /** What the systems keep outside the saved state: what a restore can rebuild, or lasts only one command. */
  readonly transient: SystemTransient = {};
  /** The events of the current command. */
  private events: EngineEvent[] | null = null;

  constructor(symbol: string, state: MarketState, edition: Rulebook, now: Instant) {
    this.symbol = symbol;
    this.state = state;
    this.now = now;
    this.earliestTimer = now;
    this.edition = edition;
    this.rules = edition;
    this.calendar = this.adoptRules();
  }

  /** To be called when the edition, the closures or today's procedures have changed. */
  adoptRules(): Calendar {
    const { listing, closures, today } = this.state;
    this.calendar = new Calendar(this.edition.hours, listing.calendar, closures);
    const { close } = this.calendar.hoursOn(this.now.day) ?? this.calendar.usual;
    this.rules = today.auxiliary === null ? this.edition : withAuxiliary(this.edition, today.auxiliary, close);
    this.hasSystems = this.rules.systems.length > 0;
    this.reschedule();
    return this.calendar;
  }

  get listing(): Listing {
    return this.state.listing;
  }

  /** A time stamp that ranks behind all before it. */
  newStamp(): number {
    return ++this.state.stamps;
  }

  /** To be called when a timer may have come nearer. */
  reschedule(): void {
    this.earliestTimer = this.now;
  }

  wakeBy(due: Instant): void {
    if (isBefore(due, this.earliestTimer)) this.earliestTimer = due;
  }

  /** Most commands have one or two events, and a list that is pushed to takes room for seventeen. */
  emit(event: EngineEvent): void {
    const { events } = this;
    if (events === null) this.events = [event];
    else if (events.length === 1) this.events = [events[0] as EngineEvent, event];
    else events.push(event);
  }

  takeEvents(): EngineEvent[] {
    const events = this.events ?? [];
    this.events = null;
    return events;
  }

  /** The few events that make up most of the flow are written out where they arise instead, which is faster. */
  announce(event: Announcement): void {
    // A spread followed by new fields is many times slower on Node 20.
    this.emit(Object.assign({}, event, { symbol: this.symbol, seq: ++this.state.seq, at: this.now }));
  }

  /** The cause, with the paragraph as this symbol's edition numbers it. */
  cite(cause: Cause): Cause {
    return this.rules.citations === null ? cause : cited(cause, this.rules.citations);
  }

  reject(command: EngineCommand, cause: Cause): void {
    const mpid = "mpid" in command ? (command.mpid ?? null) : null;
    const clientOrderId = "clientOrderId" in command ? command.clientOrderId : null;
    this.announce({ type: "rejected", mpid, clientOrderId, request: command.type, ...this.cite(cause) });
  }
}
