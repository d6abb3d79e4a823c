import type { Edition } from "../../engine/index.ts";
import { type Command, symbolOf } from "../../protocol/commands.ts";
import type { MarketEvent, MarketEventOf } from "../../protocol/events.ts";
import { Exchange } from "../../protocol/exchange.ts";
import type { Totals } from "./differences.ts";

/** Runs a file's commands under one edition, overriding any edition that its listings name. */
export class EditionRun {
  readonly rulebook: Edition;
  readonly totals: Totals = { trades: 0, shares: 0, rejections: 0 };
  readonly symbols = new Set<string>();
  readonly statuses = new Map<string, MarketEventOf<"status">>();
  /** How each symbol's latest cross found its price. */
  readonly explanations = new Map<string, MarketEventOf<"explanation">>();
  private readonly exchange: Exchange;

  constructor(rulebook: Edition, date: string) {
    this.rulebook = rulebook;
    this.exchange = new Exchange({ date });
  }

  apply(command: Command): MarketEvent[] {
    const { exchange, rulebook, symbols } = this;
    const symbol = symbolOf(command);
    const events = command.type === "list" ? this.list(command) : [];
    // A symbol that is never listed, or whose listing is rejected, would fall to the default edition.
    if (symbol !== undefined && !symbols.has(symbol)) {
      symbols.add(symbol);
      if (!events.some(({ type }) => type === "listed"))
        events.push(...exchange.applyValid({ type: "list", symbol, at: command.at, rulebook }));
    }
    return command.type === "list" ? events : events.concat(exchange.applyValid(command));
  }

  /** Called when the comparison has reached the event's time, which may be well before the engine's. */
  record(event: MarketEvent): void {
    if (event.type === "status") this.statuses.set(event.symbol, event);
    if (event.type === "explanation" && !event.preview) this.explanations.set(event.symbol, event);
    if (event.type === "rejected") this.totals.rejections += 1;
    if (event.type !== "trade") return;
    this.totals.trades += 1;
    this.totals.shares += event.quantity;
  }

  /** An edition without the pilot rejects the group, and still gets the listing's other terms. */
  private list(command: Extract<Command, { type: "list" }>): MarketEvent[] {
    const { exchange, rulebook } = this;
    const events = exchange.applyValid({ ...command, rulebook });
    const lacksPilot = events.some((event) => event.type === "rejected" && event.reason === "notInEdition");
    return lacksPilot ? events.concat(exchange.applyValid({ ...command, rulebook, pilotGroup: undefined })) : events;
  }
}
