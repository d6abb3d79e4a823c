import { because } from "../../cause.ts";
import type { HaltCommand } from "../../commands.ts";
import { halt } from "../../halts/halting.ts";
import { HALT_REASONS, haltReasonOf } from "../../halts/reasons.ts";
import type { Market } from "../../market.ts";
import { cancel } from "../../orders/cancellation.ts";

const PENDING = because("halted", "4000B(i)(2)(B)", "cancelled, as a Bond Halt has begun");
const FOR_STOCKS = because("invalidHalt", "4000B(i)(1)", "a bond has no pause, market-wide halt or offering");

function isForStocks({ reason = "news", price, underwriter }: HaltCommand): boolean {
  const own = haltReasonOf(reason);
  const endsByItself = own === HALT_REASONS.priceMove || own === HALT_REASONS.marketWide3;
  const isPlain = own.kind === "regular" || own.kind === "noCross";
  return endsByItself || !isPlain || price !== undefined || underwriter !== undefined;
}

/** Rule 4000B(i)(2): it ends when the operator resumes trading, with no cross. */
export function beginBondHalt(market: Market, command: HaltCommand): void {
  if (isForStocks(command)) market.reject(command, FOR_STOCKS);
  else halt(market, command.reason ?? "news", { kind: "noCross" });
}

/** Rule 4000B(i)(2)(B). True if there were any. */
export function cancelHaltedOrders(market: Market): boolean {
  if (market.state.halt === null || market.continuous.isEmpty) return false;
  for (const order of market.continuous.orders()) cancel(market, order, PENDING);
  return true;
}
