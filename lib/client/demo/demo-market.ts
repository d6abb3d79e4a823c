import type { Day, Instant } from "../../engine/time.ts";
import type { Command } from "../../protocol/commands.ts";
import { parseInstant } from "../../protocol/eastern.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { parsePrice } from "../../protocol/fields.ts";
import { withdrawalCommands } from "../../research/agents/bot-list.ts";
import { type Observation, SymbolBots } from "../../research/agents/symbol-bots.ts";
import type { MarketRow, VenueClient } from "../index.ts";

export const DEFAULT_SEED = 1;

export interface DemoOptions {
  readonly seed?: number;
  /** The default is the venue's first 50. */
  readonly symbols?: readonly string[];
}

export function instantOf(text: string, today: Day = 0): Instant {
  const instant = parseInstant(text, today);
  if (instant === undefined) throw new Error(`${JSON.stringify(text)} is not a time such as "2026-03-02 16:00"`);
  return instant;
}

/** Connects all symbols' bots to a venue with an operator's client. A round reads the market and sends one batch. */
export class DemoMarket {
  private readonly client: VenueClient;
  private readonly options: DemoOptions;
  private readonly botsBySymbol = new Map<string, SymbolBots>();
  private readonly hours = new Map<string, { readonly day: Day; readonly hours: Observation["hours"] | null }>();

  constructor(client: VenueClient, options: DemoOptions = {}) {
    this.client = client;
    this.options = options;
  }

  /** How many orders the bots keep track of. */
  get trackedOrders(): number {
    return [...this.botsBySymbol.values()].reduce((sum, bots) => sum + bots.trackedOrders, 0);
  }

  /** Reads the market, and returns the bots' commands. The caller must pass them to `send`. */
  async decide(): Promise<{ at: Instant; isClosed: boolean; commands: Command[] }> {
    const { clock, symbols: rows } = await this.client.market(this.options.symbols);
    const at = instantOf(clock.now);
    const observations = await Promise.all(rows.map((row) => this.observe(row, at)));
    const commands = rows.flatMap(({ symbol }, index) => {
      const observation = observations[index];
      return observation === undefined ? [] : this.botsOf(symbol).act(observation);
    });
    return { at, isClosed: rows.every(({ phase }) => phase === "closed"), commands };
  }

  async send(commands: readonly Command[]): Promise<MarketEvent[]> {
    if (commands.length === 0) return [];
    try {
      const events = await this.client.runCommands(commands);
      for (const event of events) this.botsBySymbol.get(event.symbol)?.onEvent(event);
      return events;
    } catch (error) {
      for (const bots of this.botsBySymbol.values()) bots.reset();
      throw error;
    }
  }

  async withdraw(): Promise<void> {
    await this.send([...this.botsBySymbol.keys()].flatMap(withdrawalCommands));
  }

  private botsOf(symbol: string): SymbolBots {
    const bots = this.botsBySymbol.get(symbol) ?? new SymbolBots(symbol, this.options.seed ?? DEFAULT_SEED);
    this.botsBySymbol.set(symbol, bots);
    return bots;
  }

  /** Undefined while the symbol is closed, or has never had a price. */
  private async observe(row: MarketRow, at: Instant): Promise<Observation | undefined> {
    const { symbol, phase, halted } = row;
    const price = row.statistics.last ?? row.previousClose ?? row.lastSale?.price;
    if (phase === "closed" || price === undefined) return undefined;
    const hours = await this.hoursOf(symbol, at.day);
    if (hours === null) return undefined;
    return { at, hours, phase, halted, price: parsePrice(price), lastTradeId: row.lastSale?.tradeId ?? 0 };
  }

  private async hoursOf(symbol: string, day: Day): Promise<Observation["hours"] | null> {
    const cached = this.hours.get(symbol);
    if (cached?.day === day) return cached.hours;
    const { hours: schedule } = await this.client.orderTypes(symbol);
    const hours = schedule && {
      open: instantOf(schedule.marketOpen).nanos,
      close: instantOf(schedule.marketClose).nanos,
    };
    this.hours.set(symbol, { day, hours });
    return hours;
  }
}
