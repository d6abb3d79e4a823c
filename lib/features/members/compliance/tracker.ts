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
import { type BreachKind, type PriceReference, qualifyingPrices } from "./obligation.ts";
import { addSpan, type ComplianceTotals, newTotals } from "./totals.ts";

interface MarketMaker {
  readonly mpid: string;
  standing: MarketMakerStanding;
  /** Rule 4614(a): only a bid is required. */
  isStabilizing: boolean;
  /** Rule 4619(g): no quote is required before this time. */
  graceUntil: Instant | null;
  /** Rule 4612(c): unless it quotes by this day, its registration lapses. */
  quoteBy: Day | null;
  /** The prices that met the pricing obligation when it was last checked. */
  readonly qualified: Record<BuyOrSell, readonly Price[]>;
}

/** The tracker's state, apart from the displayed pieces. It is stored as JSON. */
export interface ComplianceState {
  now: Instant | null;
  listing: Listing;
  closures: readonly Closure[];
  halted: boolean;
  /** Rule 4613(a)(2): whether the listing market has traded since the open and since the last halt. */
  hasTraded: boolean;
  lastSale: Price | null;
  awayQuotes: readonly (Pick<Quotation, "bid" | "ask"> & { readonly venue: string })[];
  readonly makers: MarketMaker[];
  today: ComplianceTotals[];
}

const GRACE = 10 * MINUTE;

function initialState(): ComplianceState {
  const market = { halted: false, hasTraded: false, lastSale: null, awayQuotes: [] };
  return { now: null, listing: DEFAULT_LISTING, closures: [], ...market, makers: [], today: [] };
}

/**
 * Measures Rule 4613(a) from a symbol's events. Only elapsed time counts, so a quote that is replaced in the same
 * instant is no breach.
 */
export class ComplianceTracker {
  /** The totals of the days that have ended, for the caller to store. */
  readonly endedDays = new Map<Day, readonly ComplianceTotals[]>();
  private readonly state: ComplianceState;
  private readonly display: Display;
  /** Attributable shares, by MPID and side, and then by price. */
  private readonly attributed = new Map<string, Map<Price, Shares>>();
  private calendar: Calendar;

  constructor(state = initialState(), pieces: readonly DisplayedPiece[] = []) {
    this.state = structuredClone(state);
    this.display = new Display(pieces);
    this.calendar = calendarOf(state.listing, state.closures);
    for (const row of this.display.montage()) this.updateAttributed(row);
  }

  save(): { readonly state: ComplianceState; readonly pieces: DisplayedPiece[] } {
    return { state: structuredClone(this.state), pieces: this.display.book.save() };
  }

  apply(event: EngineEvent): void {
    this.advanceTo(event.at);
    for (const { piece, row } of this.display.apply(event)) if (piece.attribution !== null) this.updateAttributed(row);
    this.updateState(event);
  }

  /** Undefined for a day that had ended before this tracker was created or restored. */
  totalsOn(day: Day): readonly ComplianceTotals[] | undefined {
    return this.state.now?.day === day ? this.state.today : this.endedDays.get(day);
  }

  /** Counts the time up to `to`, during which the market did not change. */
  advanceTo(to: Instant): void {
    const { state } = this;
    let now = state.now ?? to;
    if (isBefore(to, now)) return;
    for (; now.day < to.day; now = { day: now.day + 1, nanos: 0 }) {
      this.countWithin(now, Number.POSITIVE_INFINITY);
      this.endDay(now.day);
    }
    if (now.nanos < to.nanos) this.countWithin(now, to.nanos);
    state.now = to;
  }

  private endDay(day: Day): void {
    const { state } = this;
    if (state.today.length > 0) this.endedDays.set(day, state.today);
    state.today = [];
    state.hasTraded = false;
    for (const maker of state.makers) if (maker.quoteBy !== null && maker.quoteBy <= day) maker.standing = "withdrawn";
  }

  /** Splits the time where the Designated Percentage changes. */
  private countWithin({ day, nanos }: Instant, to: Nanos): void {
    const hours = this.calendar.hoursOn(day);
    if (hours === null || this.state.halted || this.state.makers.length === 0) return;
    const [narrow, wide] = middayOf(hours);
    const end = Math.min(to, hours.close);
    for (let from = Math.max(nanos, hours.open); from < end; ) {
      const until = Math.min(end, from < narrow ? narrow : from < wide ? wide : end);
      this.countSpan(day, from, until, from >= narrow && from < wide);
      from = until;
    }
  }

  private countSpan(day: Day, from: Nanos, until: Nanos, isMidday: boolean): void {
    const { makers, today, listing } = this.state;
    const forBids = { listing, isMidday, reference: this.referencePrice("buy") };
    const forOffers = { listing, isMidday, reference: this.referencePrice("sell") };
    for (const maker of makers) {
      if (maker.standing !== "active") continue;
      const bid = this.checkSide(maker, "buy", forBids);
      const ask = maker.isStabilizing ? null : this.checkSide(maker, "sell", forOffers);
      const start = maker.graceUntil?.day === day ? Math.max(from, maker.graceUntil.nanos) : from;
      if (start >= until) continue;
      if (!today.some(({ mpid }) => mpid === maker.mpid)) today.push(newTotals(maker.mpid));
      addSpan(today.find(({ mpid }) => mpid === maker.mpid) as ComplianceTotals, start, until, { bid, ask });
    }
  }

  private checkSide({ mpid, qualified }: MarketMaker, side: BuyOrSell, reference: PriceReference): BreachKind | null {
    const prices: Price[] = [];
    for (const [price, shares] of this.attributed.get(`${mpid} ${side}`) ?? []) {
      if (shares >= reference.listing.roundLot) prices.push(price);
    }
    qualified[side] = qualifyingPrices(side === "buy" ? BUY : SELL, prices, qualified[side], reference);
    return prices.length === 0 ? "missing" : qualified[side].length === 0 ? "tooFar" : null;
  }

  private referencePrice(side: BuyOrSell): Price | null {
    const { hasTraded, listing, awayQuotes, lastSale } = this.state;
    if (!hasTraded) return null;
    let best = quotedLevel(this.display.depth(side), listing.roundLot)?.price ?? null;
    for (const { bid, ask } of awayQuotes) best = side === "buy" ? bestOf(BUY, best, bid) : bestOf(SELL, best, ask);
    return best ?? lastSale;
  }

  private updateAttributed({ mpid, side, price, quantity }: MontageRow): void {
    const shares = this.attributed.get(`${mpid} ${side}`) ?? new Map<Price, Shares>();
    this.attributed.set(`${mpid} ${side}`, shares);
    if (quantity > 0) shares.set(price, quantity);
    else shares.delete(price);
  }

  private updateState(event: EngineEvent): void {
    const { state } = this;
    if (event.type === "trade" || event.type === "cross") this.recordSale(DEFAULT_LISTING.listingMarket, event);
    else if (event.type === "awayTrade") this.recordSale(event.venue, event);
    else if (event.type === "marketMaker") this.recordStanding(event);
    else if (event.type === "accepted") {
      const { mpid, orderType, attributes } = event;
      const isAttributedLimit = orderType === "limit" && attributes.attributable === true;
      // An MPID with no `marketMaker` event counts as a market maker from its first quote.
      if (isAttributedLimit || orderType === "priceToDisplay" || orderType === "marketMakerPeg") {
        (this.findMaker(mpid) ?? this.addMaker(mpid, "active")).quoteBy = null;
      }
    } else if (event.type === "status") {
      if (event.halted && !state.halted) state.hasTraded = false;
      state.halted = event.halted;
    } else if (event.type === "awayQuote") {
      const { venue, bid, ask } = event;
      state.awayQuotes = [...state.awayQuotes.filter((quote) => quote.venue !== venue), { venue, bid, ask }];
    } else if (event.type === "listed") {
      const { type: _type, symbol: _symbol, seq: _seq, at: _at, ...listing } = event;
      state.listing = listing;
      this.calendar = calendarOf(listing, state.closures);
    } else if (event.type === "closure") {
      const others = state.closures.filter(({ date }) => date !== event.date);
      state.closures = event.lifted
        ? others
        : [...others, { date: event.date, marketClose: event.marketClose ?? undefined }];
      this.calendar = calendarOf(state.listing, state.closures);
    }
  }

  private recordSale(venue: string, { price, quantity, at }: { price: Price; quantity: Shares; at: Instant }): void {
    const { state } = this;
    if (quantity >= state.listing.roundLot) state.lastSale = price;
    if (venue === state.listing.listingMarket && this.calendar.phaseAt(at) === "marketHours") state.hasTraded = true;
  }

  private recordStanding({ mpid, standing, mode, at }: MarketMakerEvent): void {
    const maker = this.findMaker(mpid) ?? this.addMaker(mpid, "withdrawn");
    if (standing === "suspended") maker.graceUntil = null;
    else if (standing !== "active") maker.quoteBy = null;
    else if (maker.standing === "excused") maker.graceUntil = after(at, GRACE);
    else if (maker.standing === "withdrawn") maker.quoteBy = lastDayToQuote(this.calendar, at.day);
    maker.standing = standing;
    maker.isStabilizing = mode === "stabilizing";
  }

  private findMaker(mpid: string): MarketMaker | undefined {
    return this.state.makers.find((maker) => maker.mpid === mpid);
  }

  private addMaker(mpid: string, standing: MarketMakerStanding): MarketMaker {
    const qualified = { buy: [], sell: [] };
    const maker = { mpid, standing, isStabilizing: false, graceUntil: null, quoteBy: null, qualified };
    this.state.makers.push(maker);
    return maker;
  }
}
