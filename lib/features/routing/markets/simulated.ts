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
  type Fill,
  fillsAfter,
  MarketFault,
  type OtherMarket,
  type Progress,
  sharesOf,
  TIMEOUT_MILLIS,
} from "./other-market.ts";

interface HeldOrder extends Key, Progress {
  readonly format: 1;
  readonly revision: number;
  /** Until then the market says nothing of the order, whatever it has executed. */
  readonly answersEpochMillis: number;
  readonly expiresAt: number;
}

const KEPT_SECONDS = 30 * 24 * 60 * 60;

/** A market with a standing quote, of which each order gets as much as it shows. It keeps its orders in our table. */
export class SimulatedMarket implements OtherMarket {
  private readonly services: Services;
  private readonly link: SimulatedLink;
  private readonly orders: Table<HeldOrder>;

  constructor(services: Services, link: SimulatedLink) {
    this.services = services;
    this.link = link;
    this.orders = new Table(services, "venue");
  }

  async quotes(): Promise<SymbolQuote[]> {
    this.reach();
    return [...this.link.quotes];
  }

  async send(order: AwayOrder): Promise<Progress> {
    this.reach();
    const { name, failure, delayMillis } = this.link;
    if (failure === "refusing") throw new MarketFault("refused", `${name} refuses every order`);
    const now = this.services.epochMillis();
    const times = { answersEpochMillis: now + delayMillis, expiresAt: Math.ceil(now / 1000) + KEPT_SECONDS };
    const held: HeldOrder = { ...keyOf(order), format: 1, revision: 1, ...times, ...(await this.execute(order, [])) };
    const isNew = await this.orders.put(held, IF_ABSENT);
    const first = isNew ? held : ((await this.orders.get(held)) ?? held);
    const waits = delayMillis < TIMEOUT_MILLIS && failure !== "silent";
    if (waits) await this.services.sleep(delayMillis);
    else this.answer(first);
    return first;
  }

  async find(order: AwayOrder, known: Shares): Promise<Progress | undefined> {
    this.reach();
    const before = await this.orders.get(keyOf(order));
    if (before === undefined) return undefined;
    this.answer(before);
    const { fills, done } = before.done ? before : await this.revise(before, await this.execute(order, before.fills));
    return { fills: fillsAfter(fills, known), done };
  }

  async cancel(order: AwayOrder): Promise<void> {
    this.reach();
    const held = await this.orders.get(keyOf(order));
    if (held === undefined || held.done) return;
    // A cancel comes too late for an auction whose time has passed.
    const { fills } = order.instruction === "resting" ? held : await this.execute(order, held.fills);
    await this.revise(held, { fills, done: true });
  }

  private reach(): void {
    if (this.link.failure === "unreachable") throw new MarketFault("undelivered", `${this.link.name} is unreachable`);
  }

  private answer({ answersEpochMillis }: HeldOrder): void {
    if (this.link.failure !== "silent" && this.services.epochMillis() >= answersEpochMillis) return;
    throw new MarketFault("unanswered", `${this.link.name} has not answered`);
  }

  /** Gives the order as it is stored, which is unchanged if another call came between. */
  private async revise(held: HeldOrder, { fills, done }: Progress): Promise<Progress> {
    if (held.done || (!done && fills.length === held.fills.length)) return held;
    const revised = { ...held, fills, done, revision: held.revision + 1 };
    return (await this.orders.put(revised, ifRevision(held.revision))) ? revised : held;
  }

  private async execute(order: AwayOrder, before: readonly Fill[]): Promise<Progress> {
    if (!(await this.isDue(order))) return { fills: before, done: false };
    const sign = order.side === "buy" ? BUY : SELL;
    const quote = this.link.quotes.find(({ symbol }) => symbol === order.symbol);
    const { price = null, quantity = 0 } = quote === undefined ? {} : sideOf(quote, opposite(sign));
    const fills = [...before];
    if (price !== null && !isBeyond(sign, price, order.price ?? anyPrice(sign))) {
      const paid = order.instruction === "midpoint" ? (order.price ?? price) : price;
      fills.push({ price: paid, quantity: Math.min(quantity, order.quantity - sharesOf(before)) });
    }
    return { fills, done: order.instruction !== "resting" || sharesOf(fills) === order.quantity };
  }

  /** It keeps our hours and halts, so its auctions are held when ours would be. */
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
