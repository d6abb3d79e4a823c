import { groupDigits, pluralize } from "../../formats/text/counts.ts";
import type { Command } from "../../protocol/commands.ts";
import type { MarketEvent } from "../../protocol/events.ts";

interface OwnOrder {
  readonly description: string;
  filled: number;
  dollars: number;
  lastFill: string;
  isAccepted: boolean;
  rejection?: string;
}

function keyOf(symbol: string, { mpid, clientOrderId }: { mpid?: unknown; clientOrderId?: unknown }): string {
  return `${symbol} ${mpid} ${clientOrderId}`;
}

function outcomeOf({ filled, dollars, lastFill, rejection }: OwnOrder): string {
  if (filled === 0) return rejection === undefined ? "not filled" : `rejected (${rejection})`;
  const average = (dollars / filled).toFixed(4).replace(/0{1,2}$/, "");
  return `filled ${groupDigits(filled)} at ${average} on average, last at ${lastFill.slice(11, 23)}`;
}

/** Tracks how the user's own orders, given with `--merge`, are filled. */
export class OwnFills {
  private readonly orders = new Map<string, OwnOrder>();

  watch(command: Command): void {
    if (command.type !== "order") return;
    const key = keyOf(command.symbol, command);
    const limit = command.price === undefined ? "" : ` at ${command.price}`;
    const description = `${key}, ${command.side} ${groupDigits(command.quantity)}${limit}`;
    if (this.orders.get(key)?.isAccepted) return;
    this.orders.set(key, { description, filled: 0, dollars: 0, lastFill: "", isAccepted: false });
  }

  add(event: MarketEvent): void {
    if (this.orders.size === 0) return;
    if (event.type === "accepted" || event.type === "rejected") {
      const order = this.orders.get(keyOf(event.symbol, event));
      if (order === undefined || order.isAccepted) return;
      order.isAccepted = event.type === "accepted";
      order.rejection = event.type === "rejected" ? event.reason : undefined;
    } else if (event.type === "trade") {
      for (const party of [event.buy, event.sell]) {
        const order = this.orders.get(keyOf(event.symbol, party));
        if (order === undefined) continue;
        order.filled += event.quantity;
        order.dollars += event.quantity * Number(event.price);
        order.lastFill = event.time;
      }
    }
  }

  summary(): string[] {
    const orders = [...this.orders.values()];
    if (orders.length === 0) return [];
    const traded = groupDigits(orders.filter(({ filled }) => filled > 0).length);
    const shares = pluralize(
      orders.reduce((sum, { filled }) => sum + filled, 0),
      "share",
    );
    const lines = orders.map((order) => `  ${order.description}: ${outcomeOf(order)}`);
    return [`Of your ${pluralize(orders.length, "order")}, ${traded} traded, for ${shares}.`, ...lines];
  }
}
