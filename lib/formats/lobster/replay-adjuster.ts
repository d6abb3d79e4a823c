import { Engine, type Instant, type Shares } from "../../engine/index.ts";
import { type Command, symbolOf } from "../../protocol/commands.ts";
import { toEngineCommand } from "../../protocol/to-engine.ts";
import { UnreadableFile } from "../input/errors.ts";
import type { TimedEntry } from "../input/time-resolver.ts";
import { INCOMING_MPID, RESTING_MPID } from "./replay-book.ts";

/**
 * Fits a replay's commands to a book that the user's orders have changed. No historical order ever has more shares
 * than it had at Nasdaq, and no command names one that has gone.
 */
export class ReplayAdjuster {
  private readonly ownFile: string;
  private book: { symbol: string; engine: Engine } | undefined;
  private now: Instant = { day: 0, nanos: 0 };
  /** The shares of an order between the two replaces that send it to the back. */
  private requeuedShares: Shares | undefined;

  constructor(ownFile: string) {
    this.ownFile = ownFile;
  }

  *adjust(entries: Iterable<TimedEntry>): Iterable<TimedEntry> {
    for (const entry of entries) {
      this.now = entry.at ?? this.now;
      if (entry.isOwn) this.checkMember(entry);
      const command = entry.isOwn ? entry.command : this.fitToBook(entry.command);
      if (command === undefined) continue;
      const before = entry.executes === undefined ? 0 : this.openShares(entry.executes);
      this.apply(command);
      yield { ...entry, command };
      if (entry.executes === undefined || command.type !== "order") continue;
      // Shares that Nasdaq executed leave the historical order even if the user's order traded in its place.
      const { symbol, at, quantity } = command;
      const clientOrderId = entry.executes;
      const unexecuted = quantity - (before - this.openShares(clientOrderId));
      if (unexecuted <= 0) continue;
      const cancel = this.fitToBook({
        type: "cancel",
        at,
        symbol,
        mpid: RESTING_MPID,
        clientOrderId,
        quantity: unexecuted,
      });
      if (cancel === undefined) continue;
      this.apply(cancel);
      yield { line: entry.line, at: entry.at, command: cancel };
    }
  }

  private checkMember({ command, line }: TimedEntry): void {
    if (!("mpid" in command) || (command.mpid !== RESTING_MPID && command.mpid !== INCOMING_MPID)) return;
    throw new UnreadableFile(this.ownFile, line, `mpid ${command.mpid} belongs to the replay: choose another`);
  }

  private fitToBook(command: Command): Command | undefined {
    if (command.type === "cancel") {
      const open = this.openShares(command.clientOrderId);
      const { quantity = open, ...fullCancel } = command;
      if (open === 0) return undefined;
      return quantity < open ? command : fullCancel;
    }
    if (command.type !== "replace") return command;
    const restored = this.requeuedShares;
    const open = restored ?? this.openShares(command.clientOrderId);
    this.requeuedShares = restored === undefined ? open : undefined;
    return open === 0 ? undefined : { ...command, openQuantity: restored ?? (open > 1 ? open - 1 : 2) };
  }

  private openShares(clientOrderId: string): Shares {
    return this.book?.engine.openOrder(RESTING_MPID, clientOrderId)?.openQuantity ?? 0;
  }

  /** The first command lists the replay's symbol. */
  private apply(command: Command): void {
    const symbol = symbolOf(command);
    if (symbol === undefined) return;
    this.book ??= { symbol, engine: new Engine(symbol) };
    if (symbol === this.book.symbol) this.book.engine.apply(toEngineCommand(command, this.now));
  }
}
