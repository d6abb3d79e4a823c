import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";

/** Something that orders' prices depend on. It reads the market, and gives another value whenever that has changed. */
export type Reference = (market: Market) => number | null;

interface Watch {
  readonly orders: Set<Order>;
  seen: number | null | undefined;
}

/**
 * The orders that depend on each reference, so that a change touches those alone. None of it is saved: reviewing an
 * order once too often changes nothing.
 */
export class Watchers {
  private readonly watches = new Map<Reference, Watch>();
  private readonly references = new Map<Order, readonly Reference[]>();
  private readonly pending = new Set<Order>();

  get isEmpty(): boolean {
    return this.references.size === 0 && this.pending.size === 0;
  }

  isWatched(reference: Reference): boolean {
    return this.watches.has(reference);
  }

  watch(order: Order, references: readonly Reference[]): void {
    this.forget(order);
    if (references.length === 0) return;
    this.references.set(order, references);
    for (const reference of references) {
      const watch = this.watches.get(reference) ?? { orders: new Set(), seen: undefined };
      this.watches.set(reference, watch);
      watch.orders.add(order);
    }
    // The order itself may have moved a reference, or have been priced while one was on the move.
    this.pending.add(order);
  }

  forget(order: Order): void {
    this.pending.delete(order);
    for (const reference of this.references.get(order) ?? []) {
      const orders = this.watches.get(reference)?.orders;
      orders?.delete(order);
      if (orders?.size === 0) this.watches.delete(reference);
    }
    this.references.delete(order);
  }

  reviewOnce(order: Order): void {
    this.pending.add(order);
  }

  reviewAll(): void {
    for (const watch of this.watches.values()) watch.seen = undefined;
  }

  /** The orders to review: the new ones, and those whose references have changed since the last call. */
  takeAffected(market: Market): Order[] {
    for (const [reference, watch] of this.watches) {
      const value = reference(market);
      if (value === watch.seen) continue;
      watch.seen = value;
      for (const order of watch.orders) this.pending.add(order);
    }
    const affected = [...this.pending];
    this.pending.clear();
    return affected;
  }
}
