// Values a member's commands before they are queued. A proposal is a command with the shares and value it would add.

import type { Services } from "../../../core/services.ts";
import { findListing, toListing } from "../../../core/venue/listings.ts";
import type { EngineCommand, OrderCommand, QuoteCommand, ReplaceCommand } from "../../../engine/commands.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import { parsePrice } from "../../../protocol/fields.ts";
import { currentMarket } from "../../market-data/views/market-replica.ts";
import { readEnteredOrders } from "../../orders/queries/read-orders.ts";
import { drainQueues } from "./drain.ts";

export interface ProposedCommand {
  readonly symbol: string;
  readonly command: EngineCommand;
}

/** An order's terms after a command. A quote has one for each side. */
interface Terms {
  readonly isBuy: boolean;
  readonly shares: Shares;
  readonly limit: Price | null;
}

/** What a command would put at risk. */
export interface Proposal extends ProposedCommand {
  readonly orders: readonly (Terms & { readonly value: bigint | null })[];
  /** The most that it adds to the member's exposure, at the prices of the moment. */
  readonly addedExposure: bigint;
  readonly routedShares: Shares;
  /** True for a replace that cannot be valued, because earlier commands are still in the queue. */
  readonly isValueUnknown: boolean;
}

interface OpenOrder extends Terms {
  readonly executed: Shares;
  readonly isRouted: boolean;
}

interface Prices {
  readonly last: Price;
  readonly bid: Price;
  readonly ask: Price;
  readonly roundLot: Shares;
}

const NO_PRICES: Prices = { last: 0, bid: 0, ask: 0, roundLot: 100 };

async function readPrices(services: Services, symbol: string): Promise<Prices> {
  const [{ book, summary }, listed] = await Promise.all([
    currentMarket(services, symbol),
    findListing(services, symbol),
  ]);
  const listing = summary.listing ?? (listed && toListing(listed));
  const { lastSale, awayQuotes = [] } = summary;
  const asks = [book.depth("sell")[0]?.price, ...awayQuotes.map(({ ask }) => ask)].flatMap((ask) => ask ?? []);
  return {
    last: lastSale?.price ?? listing?.previousClose ?? 0,
    bid: Math.max(book.depth("buy")[0]?.price ?? 0, ...awayQuotes.map(({ bid }) => bid ?? 0)),
    ask: asks.length === 0 ? 0 : Math.min(...asks),
    roundLot: listing?.roundLot ?? NO_PRICES.roundLot,
  };
}

/** A buy order pays its limit at most. A sell order may execute at the best bid, however low its limit. */
function orderValue({ isBuy, shares, limit }: Terms, { last, bid, ask }: Prices): bigint | null {
  const price = limit === null ? Math.max(last, bid, isBuy ? ask : 0) : isBuy ? limit : Math.max(limit, bid);
  return price === 0 && limit === null ? null : BigInt(Math.ceil(price)) * BigInt(Math.max(0, shares));
}

/** A replace that leaves out the price or the size is valued with the order's current terms. */
function isPartial({ price, quantity, openQuantity }: ReplaceCommand): boolean {
  return price === undefined || (quantity ?? openQuantity) === undefined;
}

/** The open orders that the commands replace. Undefined if their terms depend on a queue that did not drain. */
async function readOpenOrders(
  services: Services,
  mpid: string,
  commands: readonly ProposedCommand[],
  needsPrices: boolean,
) {
  const openOrders = new Map<string, OpenOrder>();
  const replaces = commands.map(({ command }) => command).filter((command) => command.type === "replace");
  const symbol = commands[0]?.symbol;
  if (symbol === undefined || replaces.length === 0) return openOrders;
  const partial = needsPrices ? replaces.find(isPartial) : undefined;
  if (partial && !(await drainQueues(services, [symbol], partial.at))) return undefined;
  const ids = [...new Set(replaces.map(({ clientOrderId }) => clientOrderId))];
  for (const [id, { order }] of await readEnteredOrders(services, symbol, mpid, ids)) {
    const { side, openQuantity: shares, price, executedQuantity: executed, route } = order;
    const limit = price === null ? null : parsePrice(price);
    if (shares > 0)
      openOrders.set(id, { isBuy: side === "buy", shares, limit, executed, isRouted: route !== undefined });
  }
  return openOrders;
}

type Valuation = Omit<Proposal, keyof ProposedCommand | "isValueUnknown">;
const NO_VALUE: Valuation = { orders: [], addedExposure: 0n, routedShares: 0 };

function valueOrders(orders: readonly Terms[], prices: Prices, routedShares: Shares): Valuation {
  const valued = orders.map((terms) => ({ ...terms, value: orderValue(terms, prices) }));
  return { orders: valued, addedExposure: valued.reduce((sum, { value }) => sum + (value ?? 0n), 0n), routedShares };
}

function valueNewOrder(command: OrderCommand, prices: Prices, openOrders: Map<string, OpenOrder>): Valuation {
  const { side, quantity: shares, price: limit = null, attributes, clientOrderId } = command;
  const order = { isBuy: side === "buy", shares, limit, executed: 0, isRouted: attributes?.route !== undefined };
  if (!openOrders.has(clientOrderId)) openOrders.set(clientOrderId, order);
  const discretionPrice = attributes?.discretionPrice ?? 0;
  const terms = order.isBuy && limit !== null && discretionPrice > limit ? { ...order, limit: discretionPrice } : order;
  return valueOrders([terms], prices, order.isRouted ? shares : 0);
}

/** An earlier replace in the request may be refused, so the order is assumed to have its largest possible terms. */
function valueReplace(command: ReplaceCommand, prices: Prices, openOrders: Map<string, OpenOrder>): Valuation {
  const { quantity, openQuantity, price, clientOrderId } = command;
  const before = openOrders.get(clientOrderId);
  if (before === undefined) {
    return valueOrders([{ isBuy: true, shares: openQuantity ?? quantity ?? 0, limit: price ?? null }], prices, 0);
  }
  const shares = openQuantity ?? (quantity === undefined ? before.shares : quantity - before.executed);
  const limit = price ?? before.limit;
  if (shares <= before.shares && limit === before.limit) return NO_VALUE;
  const largest = { shares: Math.max(shares, before.shares), limit: limit && Math.max(limit, before.limit ?? 0) };
  openOrders.set(clientOrderId, { ...before, ...largest });
  return valueOrders([{ ...before, shares, limit }], prices, before.isRouted ? Math.max(0, shares - before.shares) : 0);
}

function valueQuote(quote: QuoteCommand, prices: Prices): Valuation {
  const side = (isBuy: boolean, limit?: Price, size = prices.roundLot, reserve = 0): Terms[] =>
    limit === undefined || size === 0
      ? []
      : [{ isBuy, limit, shares: Math.max(size + reserve, quote.refreshSize ?? 0) }];
  const { bid, bidSize, bidReserve, ask, askSize, askReserve } = quote;
  return valueOrders([...side(true, bid, bidSize, bidReserve), ...side(false, ask, askSize, askReserve)], prices, 0);
}

/**
 * Without `needsPrices`, only shares are counted, and a new order needs no read. A retried order counts towards the
 * routed volume again.
 */
export async function buildProposals(
  services: Services,
  mpid: string,
  commands: readonly ProposedCommand[],
  needsPrices: boolean,
): Promise<Proposal[]> {
  const proposals = new Map<ProposedCommand, Proposal>();
  for (const symbol of new Set(commands.map((proposed) => proposed.symbol))) {
    const own = commands.filter((proposed) => proposed.symbol === symbol);
    const openOrders = await readOpenOrders(services, mpid, own, needsPrices);
    const prices = needsPrices ? await readPrices(services, symbol) : NO_PRICES;
    for (const proposed of own) {
      const { command } = proposed;
      const isValueUnknown = openOrders === undefined && command.type === "replace";
      proposals.set(proposed, {
        symbol,
        command,
        isValueUnknown,
        ...valueCommand(command, prices, openOrders ?? new Map()),
      });
    }
  }
  return commands.flatMap((proposed) => proposals.get(proposed) ?? []);
}

function valueCommand(command: EngineCommand, prices: Prices, openOrders: Map<string, OpenOrder>): Valuation {
  if (command.type === "order") return valueNewOrder(command, prices, openOrders);
  if (command.type === "replace") return valueReplace(command, prices, openOrders);
  return command.type === "quote" ? valueQuote(command, prices) : NO_VALUE;
}
