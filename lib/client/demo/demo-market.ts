import type { Day, Instant } from "../../engine/time.ts";
import type { Command } from "../../protocol/commands.ts";
import { parseInstant } from "../../protocol/eastern.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import { parsePrice } from "../../protocol/fields.ts";
import { Crowd, type Sight } from "../../research/agents/crowd.ts";
import { withdrawal } from "../../research/agents/roster.ts";
import type { MarketRow, VenueClient } from "../index.ts";

export const DEFAULT_SEED = 1;

export interface DemoOptions {
  readonly seed?: number;
  /** The venue's first 50, if not said. */
  readonly symbols?: readonly string[];
}

export function instantOf(text: string, today: Day = 0): Instant {
  const instant = parseInstant(text, today);
  if (instant === undefined) throw new Error(`${JSON.stringify(text)} is not a time such as "2026-03-02 16:00"`);
  return instant;
}

/** The bots of all symbols, joined to a venue by an operator's client. A round is one look and one batch. */
export class DemoMarket {
  private readonly client: VenueClient;
  private readonly options: DemoOptions;
  private readonly crowds = new Map<string, Crowd>();
  private readonly hours = new Map<string, { readonly day: Day; readonly hours: Sight["hours"] | null }>();

  constructor(client: VenueClient, options: DemoOptions = {}) {
    this.client = client;
    this.options = options;
  }

  /** The orders that the bots keep track of. */
  get remembered(): number {
    return [...this.crowds.values()].reduce((sum, crowd) => sum + crowd.remembered, 0);
  }

  /** Looks at the venue, and gives what the bots want to do. `send` must follow. */
  async decide(): Promise<{ at: Instant; isClosed: boolean; commands: Command[] }> {
    const { clock, symbols: rows } = await this.client.market(this.options.symbols);
    const at = instantOf(clock.now);
    const sights = await Promise.all(rows.map((row) => this.sightOf(row, at)));
    const commands = rows.flatMap(({ symbol }, place) => {
      const sight = sights[place];
      return sight === undefined ? [] : this.crowdOf(symbol).act(sight);
    });
    return { at, isClosed: rows.every(({ phase }) => phase === "closed"), commands };
  }

  async send(commands: readonly Command[]): Promise<MarketEvent[]> {
    if (commands.length === 0) return [];
    try {
      const events = await this.client.runCommands(commands);
      for (const event of events) this.crowds.get(event.symbol)?.hear(event);
      return events;
    } catch (error) {
      for (const crowd of this.crowds.values()) crowd.forget();
      throw error;
    }
  }

  async withdraw(): Promise<void> {
    await this.send([...this.crowds.keys()].flatMap(withdrawal));
  }

  private crowdOf(symbol: string): Crowd {
    const crowd = this.crowds.get(symbol) ?? new Crowd(symbol, this.options.seed ?? DEFAULT_SEED);
    this.crowds.set(symbol, crowd);
    return crowd;
  }

  /** Undefined while the symbol is closed, or has never had a price. */
  private async sightOf(row: MarketRow, at: Instant): Promise<Sight | undefined> {
    const { symbol, phase, halted } = row;
    const price = row.statistics.last ?? row.previousClose ?? row.lastSale?.price;
    if (phase === "closed" || price === undefined) return undefined;
    const hours = await this.hoursOf(symbol, at.day);
    if (hours === null) return undefined;
    return { at, hours, phase, halted, price: parsePrice(price), lastTradeId: row.lastSale?.tradeId ?? 0 };
  }

  private async hoursOf(symbol: string, day: Day): Promise<Sight["hours"] | null> {
    const known = this.hours.get(symbol);
    if (known?.day === day) return known.hours;
    const { hours: told } = await this.client.orderTypes(symbol);
    const hours = told && { open: instantOf(told.marketOpen).nanos, close: instantOf(told.marketClose).nanos };
    this.hours.set(symbol, { day, hours });
    return hours;
  }
}
