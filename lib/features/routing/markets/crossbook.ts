import { LruCache } from "../../../core/projections/lru-cache.ts";
import type { Services } from "../../../core/services.ts";
import { VenueRefusal, VenueUnreachable } from "../../../core/transport/errors.ts";
import { BUY, SELL } from "../../../engine/prices.ts";
import { PENNIES } from "../../../engine/ticks.ts";
import { formatPrice, type Shares } from "../../../engine/units.ts";
import { parsePrice } from "../../../protocol/fields.ts";
import type { MarketRow } from "../../market-data/queries/read-market-row.ts";
import type { NewOrder, Outcome } from "../../orders/types.ts";
import type { OrderView } from "../../orders/views/order.ts";
import type { CrossbookLink, SymbolQuote } from "../link.ts";
import { latestFills, type PageCursors } from "./executions.ts";
import {
  type AwayOrder,
  filledShares,
  MARKET_TIMEOUT_MILLIS,
  MarketError,
  type MarketFill,
  type OrderProgress,
  type OtherMarket,
} from "./other-market.ts";
import { VenueApi } from "./venue-api.ts";

const TRADING_PHASES = ["preMarket", "marketHours", "postMarket"];
const NEVER_CONNECTED = ["ECONNREFUSED", "ENOTFOUND"];
const NOT_FOUND_REASONS = ["unknownOrder", "unknownSymbol"];
const MAX_ERROR_LENGTH = 300;

const pageCursors = new LruCache<PageCursors>(1_024);

function termsOf({ instruction, price, iso }: AwayOrder): Partial<NewOrder> {
  const isPriced = price !== null;
  if (instruction === "open") return { orderType: isPriced ? "LOO" : "MOO" };
  if (instruction === "close") return { orderType: isPriced ? "LOC" : "MOC" };
  if (instruction === "midpoint") return { orderType: "nonDisplayed", peg: "midpoint", timeInForce: "SIOC" };
  if (!isPriced) return { orderType: "market" };
  return instruction === "immediate" ? { timeInForce: "SIOC", ...(iso && { iso }) } : { timeInForce: "SDAY" };
}

/** The order names no routing strategy, so two venues never pass it back and forth. */
function newOrder(order: AwayOrder): NewOrder {
  const { symbol, clientOrderId, side, quantity, price } = order;
  // Rule 4701(k): a midpoint can lie between two ticks, and a limit cannot.
  const limit = price === null ? undefined : formatPrice(PENNIES.back(side === "buy" ? BUY : SELL, price));
  return { symbol, clientOrderId, side, quantity, price: limit, ...termsOf(order) };
}

function quoteOf({ symbol, phase, halted, bid, bidSize, ask: request, askSize }: MarketRow): SymbolQuote[] {
  if (halted || !TRADING_PHASES.includes(phase)) return [];
  const [ownBid = null, ownAsk = null] = [bid, request].map((price) => (price === null ? null : parsePrice(price)));
  if (ownBid !== null && ownAsk !== null && ownBid >= ownAsk) return [];
  return [{ symbol, bid: ownBid, bidSize, ask: ownAsk, askSize }];
}

function fillsIn({ events }: Outcome, { side, clientOrderId }: AwayOrder): MarketFill[] {
  return events.flatMap((event) =>
    event.type === "trade" && event[side === "buy" ? "buy" : "sell"]?.clientOrderId === clientOrderId
      ? { price: parsePrice(event.price), quantity: event.quantity }
      : [],
  );
}

function kindOf(error: unknown): MarketError["kind"] {
  if (error instanceof VenueRefusal)
    return error.problem.status >= 300 && error.problem.status < 500 ? "refused" : "unanswered";
  const failure = error instanceof VenueUnreachable ? (error.cause as { cause?: { code?: string } }) : {};
  return NEVER_CONNECTED.includes(failure.cause?.code ?? "") ? "undelivered" : "unanswered";
}

function ignoreIfUnknown(error: unknown): undefined {
  if (!(error instanceof VenueRefusal && NOT_FOUND_REASONS.includes(error.problem.reason))) throw error;
}

/** Another Crossbook venue, at which this one is a member. */
export class CrossbookMarket implements OtherMarket {
  private readonly services: Services;
  private readonly link: CrossbookLink;
  private readonly client: VenueApi;

  constructor(services: Services, link: CrossbookLink) {
    this.services = services;
    this.link = link;
    this.client = new VenueApi({ url: link.url, key: link.key, attempts: 1, timeoutMillis: MARKET_TIMEOUT_MILLIS });
  }

  quotes(): Promise<SymbolQuote[]> {
    return this.callVenue(async () => (await this.client.market(this.link.symbols)).symbols.flatMap(quoteOf));
  }

  async send(order: AwayOrder): Promise<OrderProgress> {
    const outcome = await this.callVenue(() => this.client.enter(newOrder(order)));
    return this.callVenue(async () => {
      const fills = fillsIn(outcome, order);
      // The answer may omit events. In that case a later `find` gets the fills.
      const isComplete = filledShares(fills) === outcome.order.executedQuantity;
      return isComplete ? { fills, done: outcome.order.openQuantity === 0 } : { fills: [], done: false };
    });
  }

  find(order: AwayOrder, knownShares: Shares): Promise<OrderProgress | undefined> {
    return this.callVenue(async () => {
      const view = await this.client.order(order).catch(ignoreIfUnknown);
      if (view === undefined) return undefined;
      const fills = view.executedQuantity > knownShares ? await this.fillsOf(order, view, knownShares) : [];
      return fills === undefined ? { fills: [], done: false } : { fills, done: view.openQuantity === 0 };
    });
  }

  async cancel({ symbol, clientOrderId }: AwayOrder): Promise<void> {
    await this.callVenue(() =>
      this.client.cancel({ symbol, clientOrderId }).catch((error) => {
        // A 422 means that the order has ended, or that a cross holds it.
        if (!(error instanceof VenueRefusal && error.problem.status === 422)) ignoreIfUnknown(error);
      }),
    );
  }

  /** Undefined if the fills cannot be determined yet, as when the order trades again while they are read. */
  private async fillsOf(
    order: AwayOrder,
    { executedQuantity }: OrderView,
    knownShares: Shares,
  ): Promise<MarketFill[] | undefined> {
    const cacheKey = `${this.link.tag} ${order.symbol}`;
    const cursors = pageCursors.get(this.services, cacheKey) ?? pageCursors.set(this.services, cacheKey, [undefined]);
    const fills = await latestFills(this.client, cursors, order, executedQuantity - knownShares);
    return (await this.client.order(order)).executedQuantity === executedQuantity ? fills : undefined;
  }

  /** Turns any failure of the request into a `MarketError`. Its message is shown, so the key is removed from it. */
  private async callVenue<Answer>(request: () => Promise<Answer>): Promise<Answer> {
    await this.services.store.synced();
    try {
      return await request();
    } catch (error) {
      const isExpected = error instanceof VenueRefusal || error instanceof VenueUnreachable;
      const text = isExpected ? error.message : "the answer is not that of a Crossbook venue";
      throw new MarketError(kindOf(error), text.replaceAll(this.link.key, "(the key)").slice(0, MAX_ERROR_LENGTH));
    }
  }
}
