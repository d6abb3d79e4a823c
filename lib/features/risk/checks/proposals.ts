import type { Services } from "../../../core/services.ts";
import { findListing, toListing } from "../../../core/venue/listings.ts";
import type { EngineCommand, OrderCommand, QuoteCommand, ReplaceCommand } from "../../../engine/commands.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import { parsePrice } from "../../../protocol/fields.ts";
import { currentMarket } from "../../market-data/market-replica.ts";
import { readEnteredOrders } from "../../orders/views/read-orders.ts";
import { hasDrained } from "./drain.ts";

export interface Sending {
  readonly symbol: string;
  readonly command: EngineCommand;
}

/** An order as a command would leave it. A quote proposes one for each side. */
interface Terms {
  readonly isBuy: boolean;
  readonly shares: Shares;
  readonly limit: Price | null;
}

/** What a command would put at risk. */
export interface Proposal extends Sending {
  readonly orders: readonly (Terms & { readonly value: bigint | null })[];
  /** The most that it adds to the member's exposure, at the prices of the moment. */
  readonly added: bigint;
  readonly routedShares: Shares;
  /** A replace that cannot be valued, as commands before it are held up. */
  readonly isInDoubt: boolean;
}

interface Standing extends Terms {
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

async function pricesOf(services: Services, symbol: string): Promise<Prices> {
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

/** A buy order pays its limit at most. A sell order may fetch the best bid, however low its limit. */
function worthOf({ isBuy, shares, limit }: Terms, { last, bid, ask }: Prices): bigint | null {
  const price = limit === null ? Math.max(last, bid, isBuy ? ask : 0) : isBuy ? limit : Math.max(limit, bid);
  return price === 0 && limit === null ? null : BigInt(Math.ceil(price)) * BigInt(Math.max(0, shares));
}

/** A replace that leaves out the price or the size is valued by the order as it stands. */
function isPartial({ price, quantity, openQuantity }: ReplaceCommand): boolean {
  return price === undefined || (quantity ?? openQuantity) === undefined;
}

/** The open orders that the commands replace. Undefined if their value hangs on a queue that does not move. */
async function standingOrders(services: Services, mpid: string, sendings: readonly Sending[], needsPrices: boolean) {
  const standing = new Map<string, Standing>();
  const replaces = sendings.map(({ command }) => command).filter((command) => command.type === "replace");
  const symbol = sendings[0]?.symbol;
  if (symbol === undefined || replaces.length === 0) return standing;
  const partial = needsPrices ? replaces.find(isPartial) : undefined;
  if (partial && !(await hasDrained(services, [symbol], partial.at))) return undefined;
  const ids = [...new Set(replaces.map(({ clientOrderId }) => clientOrderId))];
  for (const [id, { order }] of await readEnteredOrders(services, symbol, mpid, ids)) {
    const { side, openQuantity: shares, price, executedQuantity: executed, route } = order;
    const limit = price === null ? null : parsePrice(price);
    if (shares > 0) standing.set(id, { isBuy: side === "buy", shares, limit, executed, isRouted: route !== undefined });
  }
  return standing;
}

type Weighed = Omit<Proposal, keyof Sending | "isInDoubt">;
const NOTHING: Weighed = { orders: [], added: 0n, routedShares: 0 };

function weighed(orders: readonly Terms[], prices: Prices, routedShares: Shares): Weighed {
  const valued = orders.map((terms) => ({ ...terms, value: worthOf(terms, prices) }));
  return { orders: valued, added: valued.reduce((sum, { value }) => sum + (value ?? 0n), 0n), routedShares };
}

function ofOrder(command: OrderCommand, prices: Prices, standing: Map<string, Standing>): Weighed {
  const { side, quantity: shares, price: limit = null, attributes, clientOrderId } = command;
  const order = { isBuy: side === "buy", shares, limit, executed: 0, isRouted: attributes?.route !== undefined };
  if (!standing.has(clientOrderId)) standing.set(clientOrderId, order);
  const reach = attributes?.discretionPrice ?? 0;
  const terms = order.isBuy && limit !== null && reach > limit ? { ...order, limit: reach } : order;
  return weighed([terms], prices, order.isRouted ? shares : 0);
}

/** An earlier replace in the request may be refused, so the order is taken at the most that it may then be. */
function ofReplace(command: ReplaceCommand, prices: Prices, standing: Map<string, Standing>): Weighed {
  const { quantity, openQuantity, price, clientOrderId } = command;
  const before = standing.get(clientOrderId);
  if (before === undefined) {
    return weighed([{ isBuy: true, shares: openQuantity ?? quantity ?? 0, limit: price ?? null }], prices, 0);
  }
  const shares = openQuantity ?? (quantity === undefined ? before.shares : quantity - before.executed);
  const limit = price ?? before.limit;
  if (shares <= before.shares && limit === before.limit) return NOTHING;
  const most = { shares: Math.max(shares, before.shares), limit: limit && Math.max(limit, before.limit ?? 0) };
  standing.set(clientOrderId, { ...before, ...most });
  return weighed([{ ...before, shares, limit }], prices, before.isRouted ? Math.max(0, shares - before.shares) : 0);
}

function ofQuote(quote: QuoteCommand, prices: Prices): Weighed {
  const side = (isBuy: boolean, limit?: Price, size = prices.roundLot, reserve = 0): Terms[] =>
    limit === undefined || size === 0
      ? []
      : [{ isBuy, limit, shares: Math.max(size + reserve, quote.refreshSize ?? 0) }];
  const { bid, bidSize, bidReserve, ask, askSize, askReserve } = quote;
  return weighed([...side(true, bid, bidSize, bidReserve), ...side(false, ask, askSize, askReserve)], prices, 0);
}

/** Without `needsPrices` only the shares count, and an order reads nothing. */
export async function proposalsOf(
  services: Services,
  mpid: string,
  sendings: readonly Sending[],
  needsPrices: boolean,
): Promise<Proposal[]> {
  const proposals = new Map<Sending, Proposal>();
  for (const symbol of new Set(sendings.map((sending) => sending.symbol))) {
    const own = sendings.filter((sending) => sending.symbol === symbol);
    const standing = await standingOrders(services, mpid, own, needsPrices);
    const prices = needsPrices ? await pricesOf(services, symbol) : NO_PRICES;
    for (const sending of own) {
      const { command } = sending;
      const isInDoubt = standing === undefined && command.type === "replace";
      proposals.set(sending, { symbol, command, isInDoubt, ...weigh(command, prices, standing ?? new Map()) });
    }
  }
  return sendings.flatMap((sending) => proposals.get(sending) ?? []);
}

function weigh(command: EngineCommand, prices: Prices, standing: Map<string, Standing>): Weighed {
  if (command.type === "order") return ofOrder(command, prices, standing);
  if (command.type === "replace") return ofReplace(command, prices, standing);
  return command.type === "quote" ? ofQuote(command, prices) : NOTHING;
}
