import type { BuyOrSell } from "../../engine/events.ts";
import { isBetterPrice, oppositeSide } from "../../engine/prices.ts";
import type { Day } from "../../engine/time.ts";
import type { Price, Shares } from "../../engine/units.ts";
import type { Command } from "../../protocol/commands.ts";
import type { Depth, Levels } from "./depth.ts";
import type { FileScan } from "./file-scan.ts";
import { changesBook, type FileOrder, type LobsterMessage } from "./messages.ts";
import { ReplayBook } from "./replay-book.ts";

/** What a halt message's price says. 0, the start of quoting, changes nothing here. */
const HALTED = -1;
const RESUMED = 1;

/** Turns LOBSTER's messages into commands, and repairs what the file leaves out. */
export class Replay {
  readonly counts = { executions: 0, repeated: 0, missingAdds: 0, missingDeletes: 0, skipped: 0 };
  private readonly book: ReplayBook;
  private readonly day: Day;
  private readonly scan: FileScan;
  /** The orders with no add message that are not yet in the book. */
  private readonly pendingOrders: Map<number, FileOrder>;
  /** The index of the first order in `scan.missingAdds` whose id the file has not yet passed. */
  private nextIndex = 0;
  private line = 0;
  private halted = false;
  private lastDepth: Depth | undefined;

  constructor(symbol: string, day: Day, scan: FileScan) {
    this.book = new ReplayBook(symbol);
    this.day = day;
    this.scan = scan;
    this.pendingOrders = new Map(scan.missingAdds.map((order) => [order.id, order]));
  }

  /** `depth` is Nasdaq's book after the message, where the order book file is at hand. */
  commandsFor(message: LobsterMessage, depth?: Depth): Command[] {
    const { book } = this;
    book.now = { day: this.day, nanos: message.nanos };
    if (this.line === 0) {
      book.send({ type: "list", symbol: book.symbol, rulebook: "2020", luld: false, limitOrderProtection: false });
      this.enterMissingAddsBelow(this.scan.firstAdded);
    }
    this.line = message.line;
    if (message.kind === "add") this.enterMissingAddsBelow(message.id);
    const pendingOrders =
      changesBook(message) && message.kind !== "add" ? this.pendingOrders.get(message.id) : undefined;
    if (pendingOrders !== undefined) this.enterMissingAdd(pendingOrders);
    this.apply(message);
    if (depth !== undefined) this.reconcile(depth);
    return book.takeCommands();
  }

  private apply(message: LobsterMessage): void {
    if (message.kind === "add") this.enter(message);
    else if (message.kind === "reduce") this.book.cancel(message.id, message.shares);
    else if (message.kind === "delete") this.book.cancel(message.id);
    else if (message.kind === "execute") this.execute(message);
    else if (message.kind === "halt") this.changeStatus(message.price);
    else this.counts.skipped += 1;
  }

  /** An add rested at Nasdaq, so whatever it would trade with here had already left. */
  private enter(order: FileOrder): void {
    for (let contra = this.crossedBy(order); contra !== undefined; contra = this.crossedBy(order)) {
      if (!this.cancelVanished(contra.id)) break;
    }
    this.book.addOrder(order);
  }

  private crossedBy({ side, price }: FileOrder): FileOrder | undefined {
    const contra = this.halted ? undefined : this.book.firstInLine(oppositeSide(side));
    return contra && !isBetterPrice(side, contra.price, price) ? contra : undefined;
  }

  /** An order with no add is entered when the file's ids pass its own. If it would trade, it waits to be named. */
  private enterMissingAddsBelow(id: number): void {
    const { missingAdds } = this.scan;
    for (
      let next = missingAdds[this.nextIndex];
      next !== undefined && next.id < id;
      next = missingAdds[++this.nextIndex]
    ) {
      if (this.pendingOrders.has(next.id) && this.crossedBy(next) === undefined) this.enterMissingAdd(next);
    }
  }

  private enterMissingAdd(order: FileOrder): void {
    this.pendingOrders.delete(order.id);
    this.counts.missingAdds += 1;
    this.enter(order);
  }

  /** Repeats the execution if the engine ranks the same order first, and otherwise cancels the executed shares. */
  private execute(message: LobsterMessage): void {
    const { book, counts } = this;
    const { id, side, price, shares } = message;
    const first = book.firstInLine(side);
    counts.executions += 1;
    if (!this.halted && first?.id === id && first.price === price && first.shares >= shares) {
      counts.repeated += 1;
      book.executeAgainst(message, `x${counts.executions}`);
      return;
    }
    if (this.lastDepth === undefined && !this.halted) this.cancelBypassedOrders(message);
    book.cancel(id, shares);
  }

  /** Without the order book file, an order that Nasdaq passed over and never names again is taken to have left. */
  private cancelBypassedOrders({ id, side, price }: LobsterMessage): void {
    const ahead = [...this.book.prices(side)].filter((other) => !isBetterPrice(side, price, other));
    for (const level of ahead) {
      const bypassed = this.book.idsAt(side, level).filter((other) => level !== price || other < id);
      for (const other of bypassed) if (this.hasNoLaterMessage(other)) this.cancelVanished(other);
    }
  }

  private changeStatus(status: number): void {
    const { book } = this;
    if (status !== (this.halted ? RESUMED : HALTED)) return;
    this.halted = !this.halted;
    const { symbol } = book;
    book.send(this.halted ? { type: "halt", symbol } : { type: "resume", symbol, force: true });
  }

  /** Orders deleted beyond the file's depth have no message. It shows when their price comes back into view. */
  private reconcile(depth: Depth): void {
    for (const side of ["buy", "sell"] as const) {
      const worst = worstPrice(depth[side]);
      const before = this.lastDepth && worstPrice(this.lastDepth[side]);
      if (before !== undefined && !isBetterPrice(side, before, worst)) continue;
      for (const price of this.book.prices(side)) {
        if (isBetterPrice(side, worst, price) || (before !== undefined && !isBetterPrice(side, before, price)))
          continue;
        this.trimLevel(side, price, depth[side].find((level) => level.price === price)?.shares ?? 0);
      }
    }
    this.lastDepth = depth;
  }

  /** Only orders that are never named again can have left. Cancels one of exactly the excess size, or the oldest. */
  private trimLevel(side: BuyOrSell, price: Price, shown: Shares): void {
    const orders = this.book.idsAt(side, price).map((id) => ({ id, shares: this.book.openShares(id) }));
    let excess = orders.reduce((sum, { shares }) => sum + shares, -shown);
    const silent = orders.filter(({ id }) => this.hasNoLaterMessage(id));
    const exact = silent.find(({ shares }) => shares === excess);
    for (const { id, shares } of exact === undefined ? silent : [exact]) {
      if (excess <= 0) return;
      this.cancelVanished(id);
      excess -= shares;
    }
  }

  private hasNoLaterMessage(id: number): boolean {
    return (this.scan.lastLines.get(id) ?? Number.POSITIVE_INFINITY) < this.line;
  }

  /** False if the engine refuses the cancel. */
  private cancelVanished(id: number): boolean {
    this.book.cancel(id);
    this.counts.missingDeletes += 1;
    return this.book.openShares(id) === 0;
  }
}

/** The worst price that a row of the order book file shows. */
function worstPrice(levels: Levels): Price {
  return levels.at(-1)?.price ?? 0;
}
