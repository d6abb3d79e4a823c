// Publishes trades and trade breaks on the event bus.

import type { EngineEvent } from "../../engine/events.ts";
import { toMarketEvent } from "../../protocol/events.ts";
import { chunksOf, mapConcurrently } from "../platform/concurrency.ts";
import { withTimeout } from "../platform/timeouts.ts";
import { type Consumer, catchUp, skipToEnd, symbolsAtOnce } from "../projections/consumer.ts";
import type { Services } from "../services.ts";
import { PUBLIC, visibleEvent } from "./audience.ts";

const TRADES_PER_CALL = 10;
const MAX_CALL_MILLIS = 2_000;

export function isForBus({ type }: EngineEvent): boolean {
  return type === "trade" || type === "tradeBroken";
}

/** A break names its trade by `tradeId`, and no party. */
function detailOf(event: EngineEvent): object {
  return (event.type === "tradeBroken" && visibleEvent(PUBLIC, event)) || toMarketEvent(event);
}

export const tradesToBus: Consumer<null> = {
  name: "publisher",
  initial: null,
  maxEvents: 5_000,

  async consume(services, _symbol, _state, { events }) {
    const trades = events.filter(isForBus);
    for (const chunk of chunksOf(trades, TRADES_PER_CALL)) {
      const busEvents = chunk.map((trade) => ({ detailType: trade.type, detail: detailOf(trade) }));
      await withTimeout(MAX_CALL_MILLIS, services.putEvents(busEvents));
    }
    return null;
  },
};

/**
 * Puts trades and their breaks on the bus, from its own cursor. A failure is not reported to the DynamoDB stream, whose
 * retries would delay the sockets. The symbol stays pending instead, and is retried with later batches.
 */
export class BusRelay {
  private readonly services: Services;
  private readonly pending = new Set<string>();
  private isDown = false;
  private relaying: Promise<void> | null = null;

  constructor(services: Services) {
    this.services = services;
  }

  enqueue(symbol: string): void {
    this.pending.add(symbol);
  }

  /** Waits for the bus only while it is known to work. */
  async relay(): Promise<void> {
    if (this.pending.size === 0) return;
    this.relaying ??= this.relayAll().finally(() => {
      this.relaying = null;
    });
    if (!this.isDown) await this.relaying;
  }

  private async relayAll(): Promise<void> {
    try {
      while (this.pending.size > 0)
        await mapConcurrently([...this.pending], symbolsAtOnce(this.services), (symbol) => this.relaySymbol(symbol));
      this.isDown = false;
    } catch {
      this.isDown = true;
    }
  }

  private async relaySymbol(symbol: string): Promise<void> {
    this.pending.delete(symbol);
    try {
      const hasListeners = this.services.soleWriter?.hasBusListeners() ?? true;
      await (hasListeners ? catchUp : skipToEnd)(this.services, tradesToBus, symbol);
    } catch (error) {
      // It goes to the back of the set, so that one failing symbol does not starve the others.
      this.pending.add(symbol);
      this.services.logger.error("Trades could not be put on the bus", { symbol, error });
      this.services.count("ConsumerErrors");
      throw error;
    }
  }
}
