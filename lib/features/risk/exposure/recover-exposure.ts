import { eventsAfter, followEntries } from "../../../core/journal/read.ts";
import { recover } from "../../../core/journal/recover.ts";
import type { Cursor } from "../../../core/projections/cursor.ts";
import type { Services } from "../../../core/services.ts";
import type { Day } from "../../../engine/time.ts";
import { currentMarket } from "../../market-data/views/market-replica.ts";
import { countExecutions, type SymbolExposure } from "./symbol-exposure.ts";

/** The `seq` of the last event before `day`. */
async function lastSeqBefore(services: Services, symbol: string, day: Day, lastSeq: number): Promise<number> {
  let [low, high] = [0, lastSeq];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const [next] = await eventsAfter(services, symbol, middle, 1);
    if (next !== undefined && next.at.day < day) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Computes an exposure from scratch: the recovered book's open orders, and the executions of its last day. */
export async function recoverExposure(
  services: Services,
  mpid: string,
  symbol: string,
): Promise<{ cursor: Cursor; exposure: SymbolExposure }> {
  const { engine, head } = await recover(services, symbol);
  const { orders, now } = engine.save();
  const { lastSale, listing } = (await currentMarket(services, symbol)).summary;
  const exposure: SymbolExposure = {
    day: now.day,
    purchases: 0,
    sales: 0,
    lastPrice: lastSale?.price ?? listing?.previousClose ?? 0,
    open: new Map(orders.filter((order) => order.mpid === mpid).map(({ id, limit, open }) => [id, [limit, open]])),
  };
  for await (const entry of followEntries(
    services,
    symbol,
    await lastSeqBefore(services, symbol, now.day, head.lastSeq),
  )) {
    if (entry.number > head.number) break;
    for (const event of entry.events) countExecutions(exposure, mpid, event);
  }
  return { cursor: { entry: { number: head.number, lastSeq: head.lastSeq }, seq: head.lastSeq }, exposure };
}
