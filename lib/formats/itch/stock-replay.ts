import { isValidPrice, oppositeSide } from "../../engine/prices.ts";
import { PENNIES } from "../../engine/ticks.ts";
import type { Day, Nanos } from "../../engine/time.ts";
import { formatPrice } from "../../engine/units.ts";
import type { Command } from "../../protocol/commands.ts";
import { Replay } from "../lobster/replay.ts";
import { INCOMING_MPID, RESTING_MPID } from "../lobster/replay-book.ts";
import { groupDigits, pluralize } from "../text/counts.ts";
import type { BookChange } from "./open-orders.ts";
import { OrderBook } from "./order-book.ts";

/** An ITCH file shows every order from its add on, so there is nothing to repair. */
const EMPTY_SCAN = { messages: 0, missingAdds: [], firstAdded: 0, lastLines: new Map<number, number>() };

/** LOBSTER's replay of one stock, and the trades at undisplayed prices that it leaves out. */
export class StockReplay {
  private readonly stock: string;
  private readonly replay: Replay;
  private readonly book = new OrderBook();
  private readonly hidden = { trades: 0, repeated: 0 };
  private isHalted = false;

  constructor(stock: string, day: Day) {
    this.stock = stock;
    this.replay = new Replay(stock, day, EMPTY_SCAN);
  }

  commandsFor(change: BookChange, line: number, nanos: Nanos): Command[] {
    this.book.apply(change);
    if (change.kind === "halt") this.isHalted = change.price < 1;
    const commands = this.replay.commandsFor({ ...change, line, nanos });
    return change.kind === "hiddenExecution" ? commands.concat(this.repeatHidden(change)) : commands;
  }

  get summary(): string {
    const { repeated, executions } = this.replay.counts;
    const visible = `${groupDigits(repeated)} of ${pluralize(executions, "visible execution")}`;
    const hidden = `${groupDigits(this.hidden.repeated)} of ${pluralize(this.hidden.trades, "trade")}`;
    return `${this.stock}: repeated ${visible}, and ${hidden} at undisplayed prices.`;
  }

  /** A hidden order and one that takes it. Only inside the spread do the two leave the displayed book alone. */
  private repeatHidden({ side, price, shares }: BookChange): Command[] {
    const clientOrderId = `h${++this.hidden.trades}`;
    const [bid, ask] = [this.book.depth("buy")[0]?.price ?? 0, this.book.depth("sell")[0]?.price ?? Infinity];
    if (this.isHalted || price <= bid || price >= ask || !isValidPrice(price) || !PENNIES.has(price)) return [];
    this.hidden.repeated += 1;
    const terms = { symbol: this.stock, clientOrderId, quantity: shares, price: formatPrice(price) };
    return [
      { type: "order", ...terms, mpid: RESTING_MPID, side, orderType: "nonDisplayed" },
      { type: "order", ...terms, mpid: INCOMING_MPID, side: oppositeSide(side), timeInForce: "SIOC" },
    ];
  }
}
