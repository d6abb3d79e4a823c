import type { EngineEvent } from "../../engine/events.ts";
import type { Day, Instant, Nanos } from "../../engine/time.ts";
import type { Price } from "../../engine/units.ts";
import type { DirectoryTerms } from "./codes.ts";
import type { ItchBody, ItchMessage } from "./messages.ts";
import { type SavedOrders, StockOrders } from "./stock-orders.ts";
import { type SavedStatus, StockStatus } from "./stock-status.ts";
import { type SavedSystem, SystemEvents } from "./system-events.ts";

interface Stock {
  readonly locate: number;
  readonly status: StockStatus;
  readonly orders: StockOrders;
}

interface SavedStock {
  readonly symbol: string;
  readonly status: SavedStatus;
  readonly orders: SavedOrders;
}

/** Plain JSON. The gateway stores it, so a change of its shape needs a new format there. */
export interface SavedTranslator {
  /** In the order of their locate codes. */
  readonly stocks: readonly SavedStock[];
  readonly system: SavedSystem;
  readonly references: number;
  readonly day?: Day;
  readonly nanos: Nanos;
}

interface TranslatorOptions {
  /** A running venue does not wake an idle symbol, whose changes of phase come late or never. */
  readonly isLive?: boolean;
  readonly saved?: SavedTranslator;
}

/**
 * The operator's events, from each symbol's listing on, as ITCH messages. Order references count displayed pieces
 * alone, so they reveal no hidden order.
 */
export class ItchTranslator {
  private readonly stocks = new Map<string, Stock>();
  private readonly system: SystemEvents;
  private references: number;
  private day: Day | undefined;
  private nanos: Nanos;

  constructor({ isLive = false, saved }: TranslatorOptions = {}) {
    this.system = new SystemEvents((symbol) => isLive && this.stockOf(symbol).orders.isEmpty, saved?.system);
    this.references = saved?.references ?? 0;
    this.day = saved?.day;
    this.nanos = saved?.nanos ?? 0;
    for (const stock of saved?.stocks ?? []) this.stockOf(stock.symbol, stock);
  }

  /** Whether no symbol is known to be still in system hours. */
  get isClosed(): boolean {
    return this.system.isClosed;
  }

  save(): SavedTranslator {
    const { system, references, day, nanos } = this;
    const stocks = Array.from(this.stocks, ([symbol, { status, orders }]) => ({
      symbol,
      status: status.save(),
      orders: orders.save(),
    }));
    return { stocks, system: system.save(), references, day, nanos };
  }

  /** Puts symbols in the directory ahead of their events. Those that are in it already are left as they are. */
  list(listings: readonly DirectoryTerms[]): ItchMessage[] {
    return listings.flatMap((terms) => {
      if (this.stocks.has(terms.symbol)) return [];
      const { locate, status } = this.stockOf(terms.symbol);
      return this.withHeaders(locate, status.list(terms));
    });
  }

  /** A replace whose events are split between two calls is shown as a delete and an add. */
  translate(events: readonly EngineEvent[]): ItchMessage[] {
    return events.flatMap((event, index) => {
      const opening = this.beginDay(event.at);
      const { locate, status, orders } = this.stockOf(event.symbol);
      const stockMessages = [...status.translate(event), ...orders.translate(event, events[index + 1])];
      const isToday = event.at.day === this.day;
      const systemMessages = isToday ? this.system.translate(event) : [];
      // Time never runs backwards, and an event with no messages must not reveal its time through a later message.
      if (isToday && stockMessages.length + systemMessages.length > 0)
        this.nanos = Math.max(this.nanos, event.at.nanos);
      return opening.concat(this.withHeaders(0, systemMessages), this.withHeaders(locate, stockMessages));
    });
  }

  /** Rule 4121(a): 7%, 13% and 20% below the index's previous close, which no event carries. */
  declineLevels(previousClose: Price, at: Instant): ItchMessage[] {
    const below = (percent: number) => previousClose * (100 - percent) * 100;
    const levels: ItchBody = { type: "V", level1: below(7), level2: below(13), level3: below(20) };
    const opening = this.beginDay(at);
    if (at.day === this.day) this.nanos = Math.max(this.nanos, at.nanos);
    return opening.concat(this.withHeaders(0, [levels]));
  }

  /** The day's last message. The first event of a later day brings it too. */
  endDay(): ItchMessage[] {
    if (this.day === undefined) return [];
    this.day = undefined;
    return this.withHeaders(0, [{ type: "S", event: "C" }]);
  }

  /** Each day begins with all that a new listener needs. Nothing happens if the day has begun. */
  beginDay({ day, nanos }: Instant): ItchMessage[] {
    if (this.day !== undefined && day <= this.day) return [];
    const ending = this.endDay();
    this.day = day;
    this.nanos = nanos;
    this.references = 0;
    const stocks = [...this.stocks.values()];
    return ending.concat(
      this.withHeaders(0, [this.system.beginDay()]),
      stocks.flatMap(({ locate, status }) => this.withHeaders(locate, status.beginDay())),
      stocks.flatMap(({ locate, orders }) => this.withHeaders(locate, orders.beginDay())),
    );
  }

  private stockOf(symbol: string, saved?: SavedStock): Stock {
    const known = this.stocks.get(symbol);
    if (known !== undefined) return known;
    const locate = this.stocks.size + 1;
    const orders = new StockOrders(symbol, locate, () => ++this.references, saved?.orders);
    const stock = { locate, status: new StockStatus(symbol, saved?.status), orders };
    this.stocks.set(symbol, stock);
    return stock;
  }

  /** ITCH 1.2.6: a `K` names its stock, and yet has no locate code. */
  private withHeaders(locate: number, bodies: readonly ItchBody[]): ItchMessage[] {
    return bodies.map((body) => ({ ...body, locate: body.type === "K" ? 0 : locate, tracking: 0, nanos: this.nanos }));
  }
}
