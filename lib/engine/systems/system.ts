import type { Piece } from "../book/level.ts";
import type {
  CancelCommand,
  CorporateAction,
  EngineCommand,
  OrderAttributes,
  OrderCommand,
  ReplaceCommand,
} from "../commands.ts";
import type { Cause, Phase } from "../events.ts";
import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import type { Adjustment, Verdict } from "../orders/types/order-type.ts";
import type { Reference } from "../repricing/watchers.ts";
import type { Timer } from "../schedule/timer.ts";
import type { Price } from "../units.ts";

/**
 * The hooks by which another of the filings' markets, such as Brut or SuperMontage, departs from the 2020 book. An
 * edition lists its systems. Where a hook gives a result, the first system to give one decides. No order is plain in
 * a symbol that has a system, so the fast paths never call a hook.
 */
export interface System {
  /** Handles a command of its own, or overrides a common one. False leaves it to the default. */
  handleCommand?(market: Market, command: EngineCommand): boolean;
  /** Whether these attributes make an order IOC, whatever time-in-force it gives. */
  isImmediate?(attributes: OrderAttributes): boolean;
  /** Asked before the usual checks, of an order that is not yet accepted. */
  orderRefusal?(market: Market, order: Order, command: OrderCommand): Cause | undefined;
  changeRefusal?(market: Market, order: Order, command: CancelCommand | ReplaceCommand): Cause | undefined;
  /** Takes an order that is in no book to where it belongs. False leaves it to the default. */
  processOrder?(market: Market, order: Order): boolean;
  /** Executes an order against the book, up to `reach`. False leaves it to price/display/time priority. */
  match?(market: Market, taker: Order, reach: Price): boolean;
  /** Whether a resting piece may not execute against the taker at this price. */
  blocksExecution?(market: Market, taker: Order, piece: Piece, price: Price): boolean;
  /** Why what is left of an order that has taken all it can is cancelled, and not posted at `price`. */
  restRefusal?(market: Market, order: Order, price: Price): Cause | undefined;
  /** Where an order that asks for `price` is posted, if not where its type would post it. */
  place?(market: Market, order: Order, price: Price, usual: Adjustment | null): Adjustment | undefined;
  /** What becomes of an order in the continuous book, and the further prices on whose change that is asked. */
  review?(market: Market, order: Order): Verdict | undefined;
  references?(market: Market, order: Order): readonly Reference[];
  /** Displays more of a reserve order that has traded. False leaves it to the default. */
  replenish?(market: Market, order: Order): boolean;
  /** Whether the action leaves all quotes and orders as they are. */
  ignoresAction?(action: CorporateAction): boolean;
  /** An open order's terms on the ex-date of these actions, or why it is cancelled. */
  adjustOnExDate?(
    market: Market,
    order: Order,
    actions: readonly CorporateAction[],
  ): Pick<Order, "limit" | "open"> | Cause;
  /** Does what has become due after a command or a timer. True if anything changed, and then it is asked again. */
  followUp?(market: Market): boolean;
  /** Runs when the phase has changed, before any order is woken. */
  onPhase?(market: Market, phase: Phase): void;
  /** Runs for each sale of a round lot or more, on any market. */
  onSale?(market: Market, price: Price): void;
  /** Runs when an order comes to rest in the continuous book, and when it is restored there. It must not trade. */
  onRest?(market: Market, order: Order): void;
  /** Runs when another market has executed shares of a routed order. */
  onAwayFill?(market: Market, order: Order): void;
  readonly timers?: readonly Timer[];
  /** Whether a timer of its own is pending, though no order is open. */
  isWaiting?(market: Market): boolean;
}

/** Runs the systems' `onRest`, if the order rests in the continuous book. */
export function notifyRest(market: Market, order: Order): void {
  if (order.book !== market.continuous) return;
  for (const system of market.rules.systems) system.onRest?.(market, order);
}

/** The first result that is not undefined, in the order of the systems. */
export function firstSystemResult<Result>(
  market: Market,
  ask: (system: System) => Result | undefined,
): Result | undefined {
  for (const system of market.rules.systems) {
    const result = ask(system);
    if (result !== undefined) return result;
  }
  return undefined;
}
