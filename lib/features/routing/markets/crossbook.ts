import { LruCache } from "../../../core/projections/lru-cache.ts";
import type { Services } from "../../../core/services.ts";
import { VenueRefusal, VenueUnreachable } from "../../../core/transport/errors.ts";
import { BUY, SELL } from "../../../engine/prices.ts";
import { PENNIES } from "../../../engine/ticks.ts";
import { formatPrice, type Shares } from "../../../engine/units.ts";
import { parsePrice } from "../../../protocol/fields.ts";
import type { MarketRow } from "../../market-data/market-row.ts";
import type { NewOrder, Outcome } from "../../orders/types.ts";
import type { OrderView } from "../../orders/views/order.ts";
import type { CrossbookLink, SymbolQuote } from "../link.ts";
import { type Bookmarks, latestFills } from "./executions.ts";
import {
  type AwayOrder,
  type Fill,
  MarketFault,
  type OtherMarket,
  type Progress,
  sharesOf,
  TIMEOUT_MILLIS,
} from "./other-market.ts";
import { VenueApi } from "./venue-api.ts";

const TRADING_PHASES = ["preMarket", "marketHours", "postMarket"];
const NEVER_CONNECTED = ["ECONNREFUSED", "ENOTFOUND"];
const UNKNOWN = ["unknownOrder", "unknownSymbol"];
const MAX_FAULT = 300;

const bookmarks = new LruCache<Bookmarks>(1_024);

function termsOf({ instruction, price, iso }: AwayOrder): Partial<NewOrder> {
  const isPriced = price !== null;
  if (instruction === "open") return { orderType: isPriced ? "LOO" : "MOO" };
  if (instruction === "close") return { orderType: isPriced ? "LOC" : "MOC" };
  if (instruction === "midpoint") return { orderType: "nonDisplayed", peg: "midpoint", timeInForce: "SIOC" };
  if (!isPriced) return { orderType: "market" };
  return instruction === "immediate" ? { timeInForce: "SIOC", ...(iso && { iso }) } : { timeInForce: "SDAY" };
}

/** No route is named, so two venues never pass an order back and forth. */
function newOrder(order: AwayOrder): NewOrder {
  const { symbol, clientOrderId, side, quantity, price } = order;
  // Rule 4701(k): a midpoint can lie between two ticks, and a limit cannot.
  const limit = price === null ? undefined : formatPrice(PENNIES.back(side === "buy" ? BUY : SELL, price));
  return { symbol, clientOrderId, side, quantity, price: limit, ...termsOf(order) };
}

function quoteOf({ symbol, phase, halted, bid, bidSize, ask, askSize }: MarketRow): SymbolQuote[] {
  if (halted || !TRADING_PHASES.includes(phase)) return [];
  const [ownBid = null, ownAsk = null] = [bid, ask].map((price) => (price === null ? null : parsePrice(price)));
  if (ownBid !== null && ownAsk !== null && ownBid >= ownAsk) return [];
  return [{ symbol, bid: ownBid, bidSize, ask: ownAsk, askSize }];
}

function fillsIn({ events }: Outcome, { side, clientOrderId }: AwayOrder): Fill[] {
  return events.flatMap((event) =>
    event.type === "trade" && event[side === "buy" ? "buy" : "sell"]?.clientOrderId === clientOrderId
      ? { price: parsePrice(event.price), quantity: event.quantity }
      : [],
  );
}

function kindOf(error: unknown): MarketFault["kind"] {
  if (error instanceof VenueRefusal)
    return error.problem.status >= 300 && error.problem.status < 500 ? "refused" : "unanswered";
  const failure = error instanceof VenueUnreachable ? (error.cause as { cause?: { code?: string } }) : {};
  return NEVER_CONNECTED.includes(failure.cause?.code ?? "") ? "undelivered" : "unanswered";
}

function ifUnknown(error: unknown): undefined {
  if (!(error instanceof VenueRefusal && UNKNOWN.includes(error.problem.reason))) throw error;
}

/** Another Crossbook venue, at which this one is a member. */
export class CrossbookMarket implements OtherMarket {
  private readonly services: Services;
  private readonly link: CrossbookLink;
  private readonly client: VenueApi;

  constructor(services: Services, link: CrossbookLink) {
    this.services = services;
    this.link = link;
    this.client = new VenueApi({ url: link.url, key: link.key, attempts: 1, timeoutMillis: TIMEOUT_MILLIS });
  }

  quotes(): Promise<SymbolQuote[]> {
    return this.asking(async () => (await this.client.market(this.link.symbols)).symbols.flatMap(quoteOf));
  }

  async send(order: AwayOrder): Promise<Progress> {
    const outcome = await this.asking(() => this.client.enter(newOrder(order)));
    return this.asking(async () => {
      const fills = fillsIn(outcome, order);
      // An answer may leave events out, and then `find` gets the fills.
      const isWhole = sharesOf(fills) === outcome.order.executedQuantity;
      return isWhole ? { fills, done: outcome.order.openQuantity === 0 } : { fills: [], done: false };
    });
  }

  find(order: AwayOrder, known: Shares): Promise<Progress | undefined> {
    return this.asking(async () => {
      const view = await this.client.order(order).catch(ifUnknown);
      if (view === undefined) return undefined;
      const fills = view.executedQuantity > known ? await this.fillsOf(order, view, known) : [];
      return fills === undefined ? { fills: [], done: false } : { fills, done: view.openQuantity === 0 };
    });
  }

  async cancel({ symbol, clientOrderId }: AwayOrder): Promise<void> {
    await this.asking(() =>
      this.client.cancel({ symbol, clientOrderId }).catch((error) => {
        // The order has ended, or a cross holds it.
        if (!(error instanceof VenueRefusal && error.problem.status === 422)) ifUnknown(error);
      }),
    );
  }

  /** Undefined if they cannot be told yet, as when the order trades again while they are read. */
  private async fillsOf(order: AwayOrder, { executedQuantity }: OrderView, known: Shares): Promise<Fill[] | undefined> {
    const list = `${this.link.tag} ${order.symbol}`;
    const marks = bookmarks.get(this.services, list) ?? bookmarks.set(this.services, list, [undefined]);
    const fills = await latestFills(this.client, marks, order, executedQuantity - known);
    return (await this.client.order(order)).executedQuantity === executedQuantity ? fills : undefined;
  }

  /** Whatever goes wrong with an answer is the other venue's fault. Its words are shown, so they may not hold the key. */
  private async asking<Answer>(ask: () => Promise<Answer>): Promise<Answer> {
    await this.services.store.synced();
    try {
      return await ask();
    } catch (error) {
      const isExpected = error instanceof VenueRefusal || error instanceof VenueUnreachable;
      const text = isExpected ? error.message : "the answer is not that of a Crossbook venue";
      throw new MarketFault(kindOf(error), text.replaceAll(this.link.key, "(the key)").slice(0, MAX_FAULT));
    }
  }
}
