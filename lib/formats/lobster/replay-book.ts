import { type BuyOrSell, Engine, formatPrice, type Instant, type Price, type Shares } from "../../engine/index.ts";
import { oppositeSide } from "../../engine/prices.ts";
import type { Command } from "../../protocol/commands.ts";
import { toEngineCommand } from "../../protocol/to-engine.ts";
import type { FileOrder } from "./messages.ts";

/** The file names no members. Resting orders get Nasdaq's anonymous MPID, and those that execute them another. */
export const RESTING_MPID = "NSDQ";
export const INCOMING_MPID = "TAKR";

/** Collects a replay's commands and applies each to a private engine, so that the resulting book is always known. */
export class ReplayBook {
  readonly symbol: string;
  now: Instant = { day: 0, nanos: 0 };
  private readonly engine: Engine;
  private sent: Command[] = [];
  /** The ids at each price, rising. Some may have gone since. */
  private readonly queues = { buy: new Map<Price, number[]>(), sell: new Map<Price, number[]>() };

  constructor(symbol: string) {
    this.symbol = symbol;
    this.engine = new Engine(symbol);
  }

  send(command: Command): void {
    this.engine.apply(toEngineCommand(command, this.now));
    this.sent.push(command);
  }

  /** The commands since the last call. */
  takeCommands(): Command[] {
    const { sent } = this;
    this.sent = [];
    return sent;
  }

  openShares(id: number): Shares {
    return this.engine.openOrder(RESTING_MPID, String(id))?.openQuantity ?? 0;
  }

  firstInLine(side: BuyOrSell): FileOrder | undefined {
    const first = this.engine.firstInLine(side);
    return first && { id: Number(first.clientOrderId), side, price: first.price, shares: first.quantity };
  }

  prices(side: BuyOrSell): Iterable<Price> {
    return this.queues[side].keys();
  }

  idsAt(side: BuyOrSell, price: Price): number[] {
    const ids = this.queues[side].get(price)?.filter((id) => this.openShares(id) > 0) ?? [];
    if (ids.length > 0) this.queues[side].set(price, ids);
    else this.queues[side].delete(price);
    return ids;
  }

  /** Nasdaq's ids give time priority and the engine goes by arrival, so later ids at the price are requeued. */
  addOrder({ id, side, price, shares }: FileOrder): void {
    const queue = this.idsAt(side, price);
    const later = queue.filter((other) => other > id);
    this.send({ type: "order", ...this.keyOf(id), side, quantity: shares, price: formatPrice(price) });
    for (const other of later) this.sendToBack(other);
    this.queues[side].set(price, [...queue.filter((other) => other < id), id, ...later]);
  }

  /** An order that takes `resting`'s shares at its price, from whoever the engine puts first. */
  executeAgainst(resting: FileOrder, clientOrderId: string): void {
    const terms = { side: oppositeSide(resting.side), quantity: resting.shares, price: formatPrice(resting.price) };
    this.send({
      type: "order",
      symbol: this.symbol,
      mpid: INCOMING_MPID,
      clientOrderId,
      ...terms,
      timeInForce: "SIOC",
    });
  }

  /** Cancels all open shares by default. An order that has already gone needs no command. */
  cancel(id: number, shares = Number.POSITIVE_INFINITY): void {
    const open = this.openShares(id);
    if (open > 0) this.send({ type: "cancel", ...this.keyOf(id), ...(shares < open && { quantity: shares }) });
  }

  /** Rule 4756(a)(3): an order that grows loses its place, so one share out and in again leaves it last. */
  private sendToBack(id: number): void {
    const open = this.openShares(id);
    for (const openQuantity of [open > 1 ? open - 1 : 2, open]) {
      this.send({ type: "replace", ...this.keyOf(id), openQuantity });
    }
  }

  private keyOf(id: number): { symbol: string; mpid: string; clientOrderId: string } {
    return { symbol: this.symbol, mpid: RESTING_MPID, clientOrderId: String(id) };
  }
}
