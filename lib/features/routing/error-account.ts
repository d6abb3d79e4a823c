import type { Services } from "../../core/services.ts";
import { type Key, sortable, Table } from "../../core/store/table.ts";
import type { ErrorPositionEvent } from "../../engine/events.ts";
import { compareInstants } from "../../engine/time.ts";
import { formatPrice } from "../../engine/units.ts";
import { formatAmount } from "../../protocol/amounts.ts";
import { formatInstant } from "../../protocol/eastern.ts";
import type { ErrorAccount, ErrorFill } from "./types.ts";

interface FillItem extends Key {
  readonly format: 1;
  readonly event: ErrorPositionEvent;
}

/** No symbol has lowercase letters, so this partition of the views cannot clash with a symbol's. */
const PARTITION = "errorAccount";
const MAX_FILLS_SHOWN = 100;

export async function recordErrorFill(services: Services, event: ErrorPositionEvent): Promise<void> {
  const item: FillItem = { pk: PARTITION, sk: `${event.symbol} ${sortable(event.seq)}`, format: 1, event };
  await new Table<FillItem>(services, "views").put(item);
}

function fillView(event: ErrorPositionEvent): ErrorFill {
  const { symbol, routeId, venue, mpid, clientOrderId, side, quantity, price, at } = event;
  const names = { symbol, routeId, venue, mpid, clientOrderId };
  return { time: formatInstant(at), ...names, side, quantity, price: formatPrice(price) };
}

/**
 * Rule 4758(d)(2): the routed shares that other markets executed after the venue had given them up. The account only
 * records positions. Nothing closes them.
 */
export async function readErrorAccount(services: Services): Promise<ErrorAccount> {
  const totals = new Map<string, { bought: number; sold: number; cash: bigint }>();
  let latest: ErrorPositionEvent[] = [];
  for await (const { event } of new Table<FillItem>(services, "views").query({ pk: PARTITION })) {
    const total = totals.get(event.symbol) ?? { bought: 0, sold: 0, cash: 0n };
    total[event.side === "buy" ? "bought" : "sold"] += event.quantity;
    total.cash += BigInt(event.price) * BigInt(event.side === "buy" ? -event.quantity : event.quantity);
    totals.set(event.symbol, total);
    latest = [event, ...latest].sort((a, b) => compareInstants(b.at, a.at)).slice(0, MAX_FILLS_SHOWN);
  }
  const positions = Array.from(totals, ([symbol, { bought, sold, cash }]) => ({
    symbol,
    shares: bought - sold,
    bought,
    sold,
    cash: formatAmount(String(cash)),
  }));
  return { positions, fills: latest.map(fillView) };
}
