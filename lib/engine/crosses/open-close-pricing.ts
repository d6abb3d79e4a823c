// Works out the price and the imbalance indicator of the opening or closing cross.

import type { Book } from "../book/book.ts";
import { type Inside, midpointOf, nationalBest, ownInside } from "../book/inside.ts";
import type { Imbalance } from "../events.ts";
import type { Market } from "../market.ts";
import { allowance, BUY } from "../prices.ts";
import type { CrossRules } from "../rulebooks/rulebook.ts";
import { type Candidate, type Curves, curvesOf } from "./curves.ts";
import { postOnlyLocks } from "./deemed-prices.ts";
import { continuousInterestOf, type Interest, imbalanceOnlyInterestOf, interestOf } from "./interest.ts";
import {
  choosePrice,
  clearingPrice,
  imbalanceSide,
  isWithin,
  marketSide,
  type PriceRange,
  type PriceSearch,
} from "./price-search.ts";
import { midpointFloor, withShortSaleFloor } from "./short-sale-floor.ts";
import { permittedTarget } from "./target.ts";

/** The opening or closing cross, as it stands at one instant. */
export class Auction {
  /** The orders that wait for the cross, and those together with the continuous book. */
  readonly crossOrders: Interest;
  readonly all: Interest;
  private readonly market: Market;
  private readonly rules: CrossRules;
  private readonly inside: Inside;
  private readonly search: PriceSearch;

  constructor(market: Market, rules: CrossRules, onCross: Book, imbalanceOnly: readonly Book[]) {
    const { previousClose, today } = market.state;
    this.market = market;
    this.rules = rules;
    this.inside = ownInside(market);
    const locks = postOnlyLocks(market);
    const midpoint = midpointFloor(market, locks);
    const floored = (interest: Interest): Interest =>
      withShortSaleFloor(market, nationalBest(market, BUY), interest, midpoint);
    this.crossOrders = floored([
      ...interestOf(onCross, "onCross"),
      ...imbalanceOnly.flatMap((book) => imbalanceOnlyInterestOf(book, this.inside)),
    ]);
    this.all = [...this.crossOrders, ...floored(continuousInterestOf(market, "continuous", locks))];
    const nearby = midpointOf(this.inside) ?? today.lastSale ?? previousClose;
    this.search = {
      tieBreaks: rules.tieBreaks,
      ticks: market.rules.ticks,
      target: permittedTarget(market, rules.target === "midpoint" ? nearby : (previousClose ?? nearby)),
      midpoint,
    };
  }

  /** Rules 4752(d)(2) and 4754(b)(2), steps (A) to (E), with the search that found the price. */
  price(): { curves: Curves; search: PriceSearch; chosen: Candidate | undefined } {
    const curves = curvesOf(this.all);
    const unbounded = choosePrice(curves, this.search);
    const search = { ...this.search, within: this.threshold() };
    if (unbounded === undefined || isWithin(unbounded.price, search.within))
      return { curves, search: this.search, chosen: unbounded };
    return { curves, search, chosen: choosePrice(curves, search) };
  }

  /** Rules 4752(a)(2) and 4754(a)(7). An early indicator has no indicative prices. */
  indicator(early: boolean): Imbalance {
    const crossOrders = curvesOf(this.crossOrders);
    const within = { low: this.inside.bid, high: this.inside.ask };
    const reference = choosePrice(this.rules.referenceIncludesBook ? curvesOf(this.all) : crossOrders, {
      ...this.search,
      within,
    });
    const unpriced = Math.abs(crossOrders.demand.unpriced - crossOrders.supply.unpriced);
    const current = {
      referencePrice: reference?.price ?? null,
      paired: reference?.executed ?? Math.min(crossOrders.demand.unpriced, crossOrders.supply.unpriced),
      imbalance: Math.abs(reference?.imbalance ?? unpriced),
      side: reference === undefined ? marketSide(crossOrders, reference) : imbalanceSide(reference),
    };
    if (early) return { ...current, nearPrice: null, farPrice: null, market: null };
    const all = curvesOf(this.all);
    const [near, far] = [choosePrice(all, this.search), choosePrice(crossOrders, this.search)];
    return {
      ...current,
      nearPrice: clearingPrice(all, near),
      farPrice: clearingPrice(crossOrders, far),
      market: marketSide(all, near) ?? marketSide(crossOrders, far),
    };
  }

  private threshold(): PriceRange | undefined {
    const { bid, ask } = this.benchmark();
    if (bid === null || ask === null) return undefined;
    const room = Math.floor(allowance(this.rules.threshold ?? this.market.rules.crossThreshold, (bid + ask) / 2));
    return { low: Math.max(1, Math.ceil(bid) - room), high: Math.floor(ask) + room };
  }

  /** Our inside. Or, where the edition says so, the mean price of the last seconds' trades, or else the midpoint. */
  private benchmark(): Inside {
    if (this.rules.benchmarkOver === undefined) return this.inside;
    const { shares, value } = this.market.state.today.preOpen;
    const price = shares > 0 ? value / shares : midpointOf(this.inside);
    return { bid: price, ask: price };
  }
}
