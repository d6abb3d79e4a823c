import { compareInstants, Engine, type EngineEvent, earliest, type Instant, isBefore } from "../engine/index.ts";
import { type Command, symbolOf } from "./commands.ts";
import { parseDay, parseInstant } from "./eastern.ts";
import { type MarketEvent, toMarketEvent } from "./events.ts";
import { applyMarketWide, EMPTY_MARKET_WIDE } from "./market-wide.ts";
import { toEngineCommand } from "./to-engine.ts";
import { InvalidInput, parseCommand } from "./validation.ts";

export const DEFAULT_DATE = "2026-03-02";
/** The time at which a run starts if its first command has no `at`. It is in market hours, so orders can trade. */
export const DEFAULT_TIME = "09:30:00";

export interface ExchangeOptions {
  /** The date of times that name none, until a command names one. */
  readonly date?: string;
}

/** Any number of symbols in one process, driven by commands as a file holds them. */
export class Exchange {
  private readonly engines = new Map<string, Engine>();
  private marketWide = EMPTY_MARKET_WIDE;
  private at: Instant;
  /** No symbol has a timer before this. */
  private quietUntil: Instant | null = null;

  constructor({ date = DEFAULT_DATE }: ExchangeOptions = {}) {
    const day = parseDay(date);
    if (day === undefined) throw new InvalidInput([{ field: "date", cause: "must be a date such as 2026-03-02" }]);
    this.at = parseInstant(DEFAULT_TIME, day) as Instant;
  }

  /** Throws `InvalidInput` if the command is malformed. One that the rules refuse gives a `rejected` event. */
  apply(command: Command): MarketEvent[] {
    return this.applyValid(parseCommand(command));
  }

  /** For a command that `parseCommand` has already validated. @internal */
  applyValid(command: Command): MarketEvent[] {
    if (command.at !== undefined) this.at = parseInstant(command.at, this.at.day) ?? this.at;
    const events = this.advanceTime();
    const symbol = symbolOf(command);
    return events
      .concat(symbol === undefined ? this.applyToAll(command) : this.applyTo(symbol, command))
      .map(toMarketEvent);
  }

  private applyTo(symbol: string, command: Command): EngineEvent[] {
    const engine = this.engineOf(symbol);
    const engineCommand = toEngineCommand(command, this.at);
    const { closures } = this.marketWide;
    const listing =
      engine.listed || engineCommand.type === "list" ? [] : engine.apply({ type: "list", at: this.at, closures });
    const events = engine.apply(engineCommand.type === "list" ? { ...engineCommand, closures } : engineCommand);
    this.trackNextTimer(engine);
    return listing.concat(events);
  }

  private applyToAll(command: Command): EngineEvent[] {
    const { state, broadcast } = applyMarketWide(this.marketWide, command, this.at);
    this.marketWide = state;
    return broadcast === null ? [] : [...this.engines.keys()].flatMap((symbol) => this.applyTo(symbol, broadcast));
  }

  private engineOf(symbol: string): Engine {
    const engine = this.engines.get(symbol) ?? new Engine(symbol);
    this.engines.set(symbol, engine);
    return engine;
  }

  private trackNextTimer(engine: Engine): void {
    this.quietUntil = earliest(this.quietUntil, engine.quietUntil);
  }

  /** Ticks every symbol to the current time, and merges their events in time order. */
  private advanceTime(): EngineEvent[] {
    if (this.quietUntil === null || isBefore(this.at, this.quietUntil)) return [];
    const engines = [...this.engines.values()];
    const events = engines.flatMap((engine) => engine.apply({ type: "tick", at: this.at }));
    this.quietUntil = null;
    for (const engine of engines) this.trackNextTimer(engine);
    return events.sort((a, b) => compareInstants(a.at, b.at));
  }
}
