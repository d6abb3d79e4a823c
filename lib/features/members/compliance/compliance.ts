import type { DisplayedPiece } from "../../../engine/book/displayed-book.ts";
import { Display, type MontageRow, quotedLevel } from "../../../engine/book/displayed-depth.ts";
import type { Closure, Listing, MarketMakerStanding } from "../../../engine/commands.ts";
import type { BuyOrSell, EngineEvent, MarketMakerEvent, Quotation } from "../../../engine/events.ts";
import { BUY, bestOf, SELL } from "../../../engine/prices.ts";
import type { Calendar } from "../../../engine/schedule/calendar.ts";
import { middayOf } from "../../../engine/schedule/hours.ts";
import { DEFAULT_LISTING } from "../../../engine/state/market-state.ts";
import { after, type Day, type Instant, isBefore, MINUTE, type Nanos } from "../../../engine/time.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import { calendarOf, lastDayToQuote } from "../registration/business-days.ts";
import { type Fault, type PriceReference, qualifying } from "./obligation.ts";
import { count, newTally, type Tally } from "./tally.ts";

interface Maker {
  readonly mpid: string;
  standing: MarketMakerStanding;
  /** Rule 4614(a): it owes a bid alone. */
  isStabilizing: boolean;
  /** Rule 4619(g): nothing is owed before this. */
  graceUntil: Instant | null;
  /** Rule 4612(c): unless it quotes by this day, its registration lapses. */
  quoteBy: Day | null;
  readonly qualified: Record<BuyOrSell, readonly Price[]>;
}

/** All that the fold knows beside the displayed pieces. It is plain JSON. */
export interface ComplianceState {
  now: Instant | null;
  listing: Listing;
  closures: readonly Closure[];
  halted: boolean;
  /** Rule 4613(a)(2): whether the listing market has traded since the open and since the last halt. */
  hasTraded: boolean;
  lastSale: Price | null;
  awayQuotes: readonly (Pick<Quotation, "bid" | "ask"> & { readonly venue: string })[];
  readonly makers: Maker[];
  today: Tally[];
}

const GRACE = 10 * MINUTE;

function noFacts(): ComplianceState {
  const tape = { halted: false, hasTraded: false, lastSale: null, awayQuotes: [] };
  return { now: null, listing: DEFAULT_LISTING, closures: [], ...tape, makers: [], today: [] };
}

/** Measures Rule 4613(a) from a symbol's events. Only time counts: a quote that is renewed in the same instant never lapsed. */
export class Compliance {
  /** The days that have ended, for the caller to take. */
  readonly endedDays = new Map<Day, readonly Tally[]>();
  private readonly facts: ComplianceState;
  private readonly display: Display;
  /** Attributable shares, by MPID and side, and then by price. */
  private readonly attributed = new Map<string, Map<Price, Shares>>();
  private calendar: Calendar;

  constructor(facts = noFacts(), pieces: readonly DisplayedPiece[] = []) {
    this.facts = structuredClone(facts);
    this.display = new Display(pieces);
    this.calendar = calendarOf(facts.listing, facts.closures);
    for (const row of this.display.montage()) this.attribute(row);
  }

  save(): { readonly facts: ComplianceState; readonly pieces: DisplayedPiece[] } {
    return { facts: structuredClone(this.facts), pieces: this.display.book.save() };
  }

  take(event: EngineEvent): void {
    this.passTo(event.at);
    for (const { piece, row } of this.display.apply(event)) if (piece.attribution !== null) this.attribute(row);
    this.note(event);
  }

  /** Undefined for a day that had ended before this fold began. */
  talliesOf(day: Day): readonly Tally[] | undefined {
    return this.facts.now?.day === day ? this.facts.today : this.endedDays.get(day);
  }

  /** Counts the time up to `to`, with the market as it stands. */
  passTo(to: Instant): void {
    const { facts } = this;
    let now = facts.now ?? to;
    if (isBefore(to, now)) return;
    for (; now.day < to.day; now = { day: now.day + 1, nanos: 0 }) {
      this.countWithin(now, Number.POSITIVE_INFINITY);
      this.endDay(now.day);
    }
    if (now.nanos < to.nanos) this.countWithin(now, to.nanos);
    facts.now = to;
  }

  private endDay(day: Day): void {
    const { facts } = this;
    if (facts.today.length > 0) this.endedDays.set(day, facts.today);
    facts.today = [];
    facts.hasTraded = false;
    for (const maker of facts.makers) if (maker.quoteBy !== null && maker.quoteBy <= day) maker.standing = "withdrawn";
  }

  /** The span is cut where the percentages change. */
  private countWithin({ day, nanos }: Instant, to: Nanos): void {
    const hours = this.calendar.hoursOn(day);
    if (hours === null || this.facts.halted || this.facts.makers.length === 0) return;
    const [narrow, wide] = middayOf(hours);
    const end = Math.min(to, hours.close);
    for (let from = Math.max(nanos, hours.open); from < end; ) {
      const until = Math.min(end, from < narrow ? narrow : from < wide ? wide : end);
      this.countSpan(day, from, until, from >= narrow && from < wide);
      from = until;
    }
  }

  private countSpan(day: Day, from: Nanos, until: Nanos, isMidday: boolean): void {
    const { makers, today, listing } = this.facts;
    const forBids = { listing, isMidday, reference: this.reference("buy") };
    const forOffers = { listing, isMidday, reference: this.reference("sell") };
    for (const maker of makers) {
      if (maker.standing !== "active") continue;
      const bid = this.faultOf(maker, "buy", forBids);
      const ask = maker.isStabilizing ? null : this.faultOf(maker, "sell", forOffers);
      const start = maker.graceUntil?.day === day ? Math.max(from, maker.graceUntil.nanos) : from;
      if (start >= until) continue;
      if (!today.some(({ mpid }) => mpid === maker.mpid)) today.push(newTally(maker.mpid));
      count(today.find(({ mpid }) => mpid === maker.mpid) as Tally, start, until, { bid, ask });
    }
  }

  private faultOf({ mpid, qualified }: Maker, side: BuyOrSell, yardstick: PriceReference): Fault | null {
    const prices: Price[] = [];
    for (const [price, shares] of this.attributed.get(`${mpid} ${side}`) ?? []) {
      if (shares >= yardstick.listing.roundLot) prices.push(price);
    }
    qualified[side] = qualifying(side === "buy" ? BUY : SELL, prices, qualified[side], yardstick);
    return prices.length === 0 ? "missing" : qualified[side].length === 0 ? "tooFar" : null;
  }

  private reference(side: BuyOrSell): Price | null {
    const { hasTraded, listing, awayQuotes, lastSale } = this.facts;
    if (!hasTraded) return null;
    let best = quotedLevel(this.display.depth(side), listing.roundLot)?.price ?? null;
    for (const { bid, ask } of awayQuotes) best = side === "buy" ? bestOf(BUY, best, bid) : bestOf(SELL, best, ask);
    return best ?? lastSale;
  }

  private attribute({ mpid, side, price, quantity }: MontageRow): void {
    const shares = this.attributed.get(`${mpid} ${side}`) ?? new Map<Price, Shares>();
    this.attributed.set(`${mpid} ${side}`, shares);
    if (quantity > 0) shares.set(price, quantity);
    else shares.delete(price);
  }

  private note(event: EngineEvent): void {
    const { facts } = this;
    if (event.type === "trade" || event.type === "cross") this.noteSale(DEFAULT_LISTING.listingMarket, event);
    else if (event.type === "awayTrade") this.noteSale(event.venue, event);
    else if (event.type === "marketMaker") this.noteStanding(event);
    else if (event.type === "accepted") {
      const { mpid, orderType, attributes } = event;
      const isAttributedLimit = orderType === "limit" && attributes.attributable === true;
      // An MPID of which nothing was announced is a market maker from its first quote.
      if (isAttributedLimit || orderType === "priceToDisplay" || orderType === "marketMakerPeg") {
        (this.makerNamed(mpid) ?? this.addMaker(mpid, "active")).quoteBy = null;
      }
    } else if (event.type === "status") {
      if (event.halted && !facts.halted) facts.hasTraded = false;
      facts.halted = event.halted;
    } else if (event.type === "awayQuote") {
      const { venue, bid, ask } = event;
      facts.awayQuotes = [...facts.awayQuotes.filter((quote) => quote.venue !== venue), { venue, bid, ask }];
    } else if (event.type === "listed") {
      const { type: _type, symbol: _symbol, seq: _seq, at: _at, ...listing } = event;
      facts.listing = listing;
      this.calendar = calendarOf(listing, facts.closures);
    } else if (event.type === "closure") {
      const others = facts.closures.filter(({ date }) => date !== event.date);
      facts.closures = event.lifted
        ? others
        : [...others, { date: event.date, marketClose: event.marketClose ?? undefined }];
      this.calendar = calendarOf(facts.listing, facts.closures);
    }
  }

  private noteSale(venue: string, { price, quantity, at }: { price: Price; quantity: Shares; at: Instant }): void {
    const { facts } = this;
    if (quantity >= facts.listing.roundLot) facts.lastSale = price;
    if (venue === facts.listing.listingMarket && this.calendar.phaseAt(at) === "marketHours") facts.hasTraded = true;
  }

  private noteStanding({ mpid, standing, mode, at }: MarketMakerEvent): void {
    const maker = this.makerNamed(mpid) ?? this.addMaker(mpid, "withdrawn");
    if (standing === "suspended") maker.graceUntil = null;
    else if (standing !== "active") maker.quoteBy = null;
    else if (maker.standing === "excused") maker.graceUntil = after(at, GRACE);
    else if (maker.standing === "withdrawn") maker.quoteBy = lastDayToQuote(this.calendar, at.day);
    maker.standing = standing;
    maker.isStabilizing = mode === "stabilizing";
  }

  private makerNamed(mpid: string): Maker | undefined {
    return this.facts.makers.find((maker) => maker.mpid === mpid);
  }

  private addMaker(mpid: string, standing: MarketMakerStanding): Maker {
    const qualified = { buy: [], sell: [] };
    const maker = { mpid, standing, isStabilizing: false, graceUntil: null, quoteBy: null, qualified };
    this.facts.makers.push(maker);
    return maker;
  }
}
