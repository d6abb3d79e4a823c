import type { Side } from "../../../engine/commands.ts";
import type { EngineEvent } from "../../../engine/events.ts";
import type { Day } from "../../../engine/time.ts";
import type { Price, Shares } from "../../../engine/units.ts";
import { type Amount, sumOf } from "../../../protocol/amounts.ts";

/** One member's exposure in one symbol: the day's executions, and its open orders. */
export interface SymbolExposure {
  /** The day of `purchases` and `sales`. */
  day: Day;
  purchases: Amount;
  sales: Amount;
  /** The last sale, or the previous close. It values an order that has no limit. */
  lastPrice: Price;
  /** By `orderId`. */
  readonly open: Map<number, readonly [limit: Price | null, shares: Shares]>;
}

export interface MemberFill {
  readonly orderId: number;
  readonly clientOrderId: string;
  readonly side: Side;
  readonly openQuantity: Shares;
  readonly price: Price;
  readonly quantity: Shares;
}

/** The member's fills in the event, here or on another market. A trade with itself is two fills. */
export function fillsOf(event: EngineEvent, mpid: string): MemberFill[] {
  if (event.type === "awayFill") return event.mpid === mpid ? [event] : [];
  if (event.type !== "trade") return [];
  const { price, quantity, buy, sell } = event;
  return [buy, sell].filter((party) => party.mpid === mpid).map((party) => ({ ...party, price, quantity }));
}

/** The members whose exposure the event changes. */
export function membersAffectedBy(event: EngineEvent): string[] {
  switch (event.type) {
    case "accepted":
    case "replaced":
    case "cancelled":
    case "awayFill":
      return [event.mpid];
    case "trade":
    case "tradeBroken":
      return [event.buy.mpid, event.sell.mpid];
    default:
      return [];
  }
}

function addExecutedValue(exposure: SymbolExposure, isPurchase: boolean, value: number): void {
  if (isPurchase) exposure.purchases = sumOf(exposure.purchases, value);
  else exposure.sales = sumOf(exposure.sales, value);
}

export function countExecutions(exposure: SymbolExposure, mpid: string, event: EngineEvent): void {
  if (event.at.day > exposure.day) Object.assign(exposure, { day: event.at.day, purchases: 0, sales: 0 });
  for (const { side, price, quantity } of fillsOf(event, mpid))
    addExecutedValue(exposure, side === "buy", price * quantity);
  if (event.type !== "tradeBroken" || event.tradedAt.day !== exposure.day) return;
  if (event.buy.mpid === mpid) addExecutedValue(exposure, true, -event.price * event.quantity);
  if (event.sell.mpid === mpid) addExecutedValue(exposure, false, -event.price * event.quantity);
}

function setOpenShares(
  { open }: SymbolExposure,
  orderId: number,
  shares: Shares,
  limit = open.get(orderId)?.[0] ?? null,
): void {
  if (shares > 0) open.set(orderId, [limit, shares]);
  else open.delete(orderId);
}

export function applyToExposure(exposure: SymbolExposure, mpid: string, event: EngineEvent): void {
  countExecutions(exposure, mpid, event);
  for (const { orderId, openQuantity } of fillsOf(event, mpid)) setOpenShares(exposure, orderId, openQuantity);
  if (event.type === "trade") exposure.lastPrice = event.price;
  if (!("mpid" in event) || event.mpid !== mpid) return;
  if (event.type === "accepted") setOpenShares(exposure, event.orderId, event.quantity, event.price);
  if (event.type === "replaced") setOpenShares(exposure, event.orderId, event.openQuantity, event.price);
  if (event.type === "cancelled") setOpenShares(exposure, event.orderId, event.openQuantity);
}

export function openValueOf({ open, lastPrice }: SymbolExposure): Amount {
  let value: Amount = 0;
  for (const [limit, shares] of open.values()) value = sumOf(value, Math.round((limit ?? lastPrice) * shares));
  return value;
}
