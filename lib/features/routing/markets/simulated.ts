import type { Services } from "../../../core/services.ts";
import { IF_ABSENT, ifRevision, type Key, Table } from "../../../core/store/table.ts";
import { anyPrice, BUY, isBeyond, opposite, SELL } from "../../../engine/prices.ts";
import { sideOf } from "../../../engine/protections/away-markets.ts";
import { isImmediate } from "../../../engine/routing/route-state.ts";
import type { Shares } from "../../../engine/units.ts";
import type { SimulatedLink, SymbolQuote } from "../link.ts";
import { readSymbolState } from "../symbol-state.ts";
import {
  type AwayOrder,
  filledShares,
  fillsAfter,
  MARKET_TIMEOUT_MILLIS,
  MarketError,
  type MarketFill,
  type OrderProgress,
  type OtherMarket,
} from "./other-market.ts";

interface StoredOrder extends Key, OrderProgress {
  readonly format: 1;
  readonly revision: number;
  /** Before this time the market does not answer for the order, even if it has executed. */
  readonly answersEpochMillis: number;
  readonly expiresAt: number;
}

const RETENTION_SECONDS = 30 * 24 * 60 * 60;

/** A market with a fixed quote, whose full size is available to each order. It stores its orders in our table. */
export class SimulatedMarket implements OtherMarket {
  private readonly services: Services;
  private readonly link: SimulatedLink;
  private readonly orders: Table<StoredOrder>;

  constructor(services: Services, link: SimulatedLink) {
    this.services = services;
    this.link = link;
    this.orders = new Table(services, "venue");
  }

  async quotes(): Promise<SymbolQuote[]> {
    this.throwIfUnreachable();
    return [...this.link.quotes];
  }

  async send(order: AwayOrder): Promise<OrderProgress> {
    this.throwIfUnreachable();
    const { name, failure, delayMillis } = this.link;
    if (failure === "refusing") throw new MarketError("refused", `${name} refuses every order`);
    const now = this.services.epochMillis();
    const times = { answersEpochMillis: now + delayMillis, expiresAt: Math.ceil(now / 1000) + RETENTION_SECONDS };
    const stored: StoredOrder = {
      ...keyOf(order),
      format: 1,
      revision: 1,
      ...times,
      ...(await this.execute(order, [])),
    };
    const isNew = await this.orders.put(stored, IF_ABSENT);
    const first = isNew ? stored : ((await this.orders.get(stored)) ?? stored);
    const waits = delayMillis < MARKET_TIMEOUT_MILLIS && failure !== "silent";
    if (waits) await this.services.sleep(delayMillis);
    else this.throwIfUnanswered(first);
    return first;
  }

  async find(order: AwayOrder, knownShares: Shares): Promise<OrderProgress | undefined> {
    this.throwIfUnreachable();
    const before = await this.orders.get(keyOf(order));
    if (before === undefined) return undefined;
    this.throwIfUnanswered(before);
    const { fills, done } = before.done
      ? before
      : await this.saveProgress(before, await this.execute(order, before.fills));
    return { fills: fillsAfter(fills, knownShares), done };
  }

  async cancel(order: AwayOrder): Promise<void> {
    this.throwIfUnreachable();
    const stored = await this.orders.get(keyOf(order));
    if (stored === undefined || stored.done) return;
    // A cancel comes too late for an auction whose time has passed.
    const { fills } = order.instruction === "resting" ? stored : await this.execute(order, stored.fills);
    await this.saveProgress(stored, { fills, done: true });
  }

  private throwIfUnreachable(): void {
    if (this.link.failure === "unreachable") throw new MarketError("undelivered", `${this.link.name} is unreachable`);
  }

  private throwIfUnanswered({ answersEpochMillis }: StoredOrder): void {
    if (this.link.failure !== "silent" && this.services.epochMillis() >= answersEpochMillis) return;
    throw new MarketError("unanswered", `${this.link.name} has not answered`);
  }

  /** Stores the progress and returns the order. If another call wrote first, returns the order unchanged. */
  private async saveProgress(stored: StoredOrder, { fills, done }: OrderProgress): Promise<OrderProgress> {
    if (stored.done || (!done && fills.length === stored.fills.length)) return stored;
    const updated = { ...stored, fills, done, revision: stored.revision + 1 };
    return (await this.orders.put(updated, ifRevision(stored.revision))) ? updated : stored;
  }

  private async execute(order: AwayOrder, before: readonly MarketFill[]): Promise<OrderProgress> {
    if (!(await this.isDue(order))) return { fills: before, done: false };
    const sign = order.side === "buy" ? BUY : SELL;
    const quote = this.link.quotes.find(({ symbol }) => symbol === order.symbol);
    const { price = null, quantity = 0 } = quote === undefined ? {} : sideOf(quote, opposite(sign));
    const fills = [...before];
    if (price !== null && !isBeyond(sign, price, order.price ?? anyPrice(sign))) {
      const paid = order.instruction === "midpoint" ? (order.price ?? price) : price;
      fills.push({ price: paid, quantity: Math.min(quantity, order.quantity - filledShares(before)) });
    }
    return { fills, done: order.instruction !== "resting" || filledShares(fills) === order.quantity };
  }

  /** The market shares our hours and halts, so its auctions are held when ours would be. */
  private async isDue(order: AwayOrder): Promise<boolean> {
    if (isImmediate(order)) return true;
    const { phase, halt } = await readSymbolState(this.services, order.symbol);
    if (order.instruction === "close") return phase === "postMarket" || phase === "closed";
    return halt === null && (order.instruction === "resting" ? phase !== "closed" : phase === "marketHours");
  }
}

function keyOf({ symbol, clientOrderId }: AwayOrder): Key {
  return { pk: `simulatedOrder#${symbol}`, sk: clientOrderId };
}
