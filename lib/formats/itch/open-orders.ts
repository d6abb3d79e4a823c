import type { LobsterMessage } from "../lobster/messages.ts";
import type { ItchMessage } from "./messages.ts";

/** What an ITCH message does, in LOBSTER's terms. */
export type BookChange = Omit<LobsterMessage, "line" | "nanos"> & { readonly stock: string };

/** The price of LOBSTER's halt message, where the state is no halt or pause. */
const RESUMPTION_CODES: Partial<Record<string, number>> = { Q: 0, T: 1 };
const HALTED = -1;

/** Only an add names an order's stock, side and price. This remembers them while the order is open. */
export class OpenOrders {
  private readonly open = new Map<number, BookChange>();
  private readonly halts = new Map<string, number>();

  apply(message: ItchMessage): BookChange[] {
    switch (message.type) {
      case "A":
      case "F": {
        const { stock, reference: id, price, shares, side } = message;
        return [this.add({ kind: "add", stock, id, price, shares, side: side === "B" ? "buy" : "sell" })];
      }
      case "P":
        return [{ ...termsOf(message), kind: "hiddenExecution", id: 0, side: message.side === "B" ? "buy" : "sell" }];
      case "Q":
        return message.shares === 0 ? [] : [{ ...termsOf(message), kind: "cross", id: -1, side: "sell" }];
      case "H":
        return this.changeState(message.stock, RESUMPTION_CODES[message.state] ?? HALTED);
      default:
        return "reference" in message ? this.modify(message, this.open.get(message.reference)) : [];
    }
  }

  private modify(message: ItchMessage, order: BookChange | undefined): BookChange[] {
    if (order === undefined) return [];
    if (message.type === "E") return [this.reduce(order, "execute", message.shares)];
    if (message.type === "X") return [this.cancel(order, message.shares)];
    if (message.type === "C") {
      const { printable, price, shares } = message;
      if (printable !== "Y") return [this.cancel(order, shares)];
      if (price === order.price) return [this.reduce(order, "execute", shares)];
      // The shares leave the displayed price, and trade at one that was not displayed.
      return [this.cancel(order, shares), { ...order, kind: "hiddenExecution", id: 0, price, shares }];
    }
    const deleted = this.cancel(order, order.shares);
    if (message.type !== "U") return [deleted];
    return [deleted, this.add({ ...order, id: message.newReference, price: message.price, shares: message.shares })];
  }

  /** A stock is taken to be trading at first. One that goes straight to quoting has been halted too. */
  private changeState(stock: string, state: number): BookChange[] {
    const before = this.halts.get(stock) ?? RESUMPTION_CODES.T;
    if (state === before) return [];
    this.halts.set(stock, state);
    const states = before === RESUMPTION_CODES.T && state !== HALTED ? [HALTED, state] : [state];
    return states.map((price) => ({ kind: "halt", stock, id: 0, side: "sell", shares: 0, price }));
  }

  private add(order: BookChange): BookChange {
    this.open.set(order.id, order);
    return order;
  }

  private cancel(order: BookChange, shares: number): BookChange {
    return this.reduce(order, shares < order.shares ? "reduce" : "delete", shares);
  }

  private reduce(order: BookChange, kind: BookChange["kind"], shares: number): BookChange {
    if (shares < order.shares) this.open.set(order.id, { ...order, shares: order.shares - shares });
    else this.open.delete(order.id);
    return { ...order, kind, shares: Math.min(shares, order.shares) };
  }
}

function termsOf({ stock, price, shares }: Pick<BookChange, "stock" | "price" | "shares">) {
  return { stock, price, shares };
}
