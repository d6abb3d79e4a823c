// Reads the disputed trades from the journal, each with the last sale and the price bands just before it.

import { latestSnapshotAt } from "../../../core/journal/book-snapshot-at.ts";
import { BEGINNING, batchesAfter } from "../../../core/projections/cursor.ts";
import type { Services } from "../../../core/services.ts";
import type { EngineEvent, TradeEvent } from "../../../engine/events.ts";
import { haltReasonOf } from "../../../engine/halts/reasons.ts";
import type { EngineState } from "../../../engine/index.ts";
import type { TradeIdRun } from "../../../engine/members/broken-trades.ts";
import { after, type Instant, isBefore } from "../../../engine/time.ts";
import type { Price } from "../../../engine/units.ts";
import { findTrade } from "../../market-data/views/broken-trades.ts";
import { MARKET_HISTORY } from "../../market-data/views/rows.ts";
import { ComplaintRefusal, type DisputedTrade } from "../complaint.ts";

/** The most trades that fit in one complaint's record. */
export const MAX_TRADES = 250;
const EVENTS_PER_BATCH = 1_000;
const MAX_LOOKBACKS = 3;

/** The trades of a period, or only those named. */
export interface Period {
  readonly from: Instant;
  readonly to: Instant;
  readonly tradeIds?: readonly number[];
}

export function isBroken(runs: readonly TradeIdRun[], tradeId: number): boolean {
  return runs.some(([first, last]) => first <= tradeId && tradeId <= last);
}

export function unknownTrade(symbol: string, tradeId: number): ComplaintRefusal {
  return new ComplaintRefusal("unknownTrade", null, `${symbol} has no trade ${tradeId}, or you were no party to it`);
}

export function periodOf(services: Services, symbol: string, tradeIds: readonly number[]): Promise<Period> {
  return MARKET_HISTORY.read(services, symbol, async (tree) => {
    const timeOf = async (tradeId: number): Promise<Instant> => {
      const trade = await findTrade(tree, tradeId);
      if (trade === undefined) throw unknownTrade(symbol, tradeId);
      return trade.at;
    };
    return { from: await timeOf(Math.min(...tradeIds)), to: await timeOf(Math.max(...tradeIds)), tradeIds };
  });
}

/** Tracks the consolidated last sale, the price bands and the last halt while the journal is replayed. */
class Tape {
  /** A snapshot has only our own last sale, and does not say whether that trade was broken. */
  hasSeenSale = false;
  private lastSale: Price | null;
  /** The last sale before the latest sweep: the prints that one order or one cross made at one instant. */
  private beforeSweep: Price | null = null;
  private sweep = "";
  private bands: { readonly lower: Price | null; readonly upper: Price | null } | null;
  private haltReason: string | null;

  constructor(market: EngineState["market"] | undefined) {
    this.lastSale = market?.today.lastSale ?? market?.previousClose ?? null;
    this.bands = market?.bands ?? null;
    this.haltReason = market?.halt?.reason ?? null;
  }

  apply(event: EngineEvent): void {
    if (event.type === "listed") this.lastSale ??= event.previousClose;
    else if (event.type === "awayTrade") this.print(event);
    else if (event.type === "bands") this.bands = event;
    else if (event.type === "status" && event.halted) this.haltReason = event.reason;
    else if (event.type === "trade") {
      const sweep = `${event.at.day} ${event.at.nanos} ${event.taker ? event[event.taker].orderId : event.cross}`;
      if (sweep !== this.sweep) this.beforeSweep = this.lastSale;
      this.sweep = sweep;
    }
  }

  /** Only a trade that is neither broken nor under review can be another's reference. */
  print({ price }: { readonly price: Price }): void {
    this.hasSeenSale = true;
    this.lastSale = price;
  }

  toDisputedTrade({ tradeId, at, price, quantity, buy, sell, cross, modifier }: TradeEvent): DisputedTrade {
    return {
      tradeId,
      tradedAt: at,
      price,
      quantity,
      buy: { mpid: buy.mpid, clientOrderId: buy.clientOrderId },
      sell: { mpid: sell.mpid, clientOrderId: sell.clientOrderId },
      cross,
      inMarketHours: modifier === null,
      reopensPause: cross === "halt" && haltReasonOf(this.haltReason ?? "").kind === "pause",
      lastSale: this.beforeSweep,
      // A cross may set a price outside the bands.
      outsideBands: cross === null && (price < (this.bands?.lower ?? 0) || price > (this.bands?.upper ?? Infinity)),
    };
  }
}

/**
 * The period's trades, oldest first. If no sale lies between the snapshot and the first of them, it starts again from
 * an earlier snapshot.
 */
export async function* readDisputedTrades(
  services: Services,
  symbol: string,
  { from, to, tradeIds }: Period,
  broken: readonly TradeIdRun[],
  start = from,
  lookbacks = 0,
): AsyncGenerator<DisputedTrade> {
  const snapshot = await latestSnapshotAt(services, symbol, after(start, -1));
  const tape = new Tape(snapshot?.state.market);
  const cursor = snapshot ? { entry: snapshot.head, seq: snapshot.head.lastSeq } : BEGINNING;
  for await (const { events } of batchesAfter(services, symbol, cursor, EVENTS_PER_BATCH)) {
    for (const event of events) {
      if (isBefore(to, event.at)) return;
      tape.apply(event);
      if (event.type !== "trade") continue;
      if (!(tradeIds?.includes(event.tradeId) ?? !isBefore(event.at, from))) {
        if (!isBroken(broken, event.tradeId)) tape.print(event);
      } else if (snapshot && !tape.hasSeenSale && lookbacks < MAX_LOOKBACKS) {
        return yield* readDisputedTrades(
          services,
          symbol,
          { from, to, tradeIds },
          broken,
          snapshot.state.now,
          lookbacks + 1,
        );
      } else yield tape.toDisputedTrade(event);
    }
  }
}
