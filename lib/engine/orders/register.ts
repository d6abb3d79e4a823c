import type { OrderKey } from "../commands.ts";
import { Watchers } from "../repricing/watchers.ts";
import { byMpid, type UsedIdsRecord } from "../state/records.ts";
import type { Order } from "./order.ts";
import { OrderTable } from "./order-table.ts";
import { UsedIds } from "./used-ids.ts";

/** The open orders by their members' ids, the ids used today, and what has changed since it was last asked. */
export class OrderRegister {
  readonly watchers = new Watchers();
  private readonly open = new OrderTable();
  private readonly used = new Map<string, UsedIds>();
  /** Whether an order may be open under an id that was not used today. */
  private hasOlderOrders = false;
  /** Null until someone asks for changes. */
  private touched: Set<Order> | null = null;
  /** How many of each member's used ids the last change had. */
  private readonly recorded = new Map<string, number>();
  private idsFreed = false;
  /** Each member's open orders. Null until the book is so large that someone may be at a limit. */
  private counts: Map<string, number> | null = null;

  get size(): number {
    return this.open.size;
  }

  find(key: OrderKey): Order | undefined {
    return this.open.find(key);
  }

  isTaken(key: OrderKey): boolean {
    return (
      this.used.get(key.mpid)?.has(key.clientOrderId) || (this.hasOlderOrders && this.open.find(key) !== undefined)
    );
  }

  /** In no particular order. */
  all(): Order[] {
    return this.open.all();
  }

  of(mpid: string): Order[] {
    return this.all().filter((order) => order.mpid === mpid);
  }

  hasAtLeast(mpid: string, count: number): boolean {
    if (this.size < count) return false;
    if (this.counts === null) {
      this.counts = new Map();
      for (const order of this.all()) this.count(order, 1);
    }
    return (this.counts.get(mpid) ?? 0) >= count;
  }

  admit(order: Order): void {
    this.usedBy(order.mpid).add(order.clientOrderId);
    this.open.add(order);
    this.count(order, 1);
  }

  close(order: Order): void {
    this.open.delete(order);
    this.count(order, -1);
    if (!this.watchers.isEmpty) this.watchers.forget(order);
    this.touch(order);
  }

  /** Marks an order as changed, so that it is saved. Call it after any change that `Order.note` has not made. */
  touch(order: Order): void {
    this.touched?.add(order);
  }

  freeIds(): void {
    this.used.clear();
    this.recorded.clear();
    this.hasOlderOrders = this.size > 0;
    this.idsFreed = true;
  }

  usedIds(after: ReadonlyMap<string, number> = new Map()): UsedIdsRecord[] {
    const records: UsedIdsRecord[] = [];
    for (const [mpid, ids] of this.used) {
      const start = after.get(mpid) ?? 0;
      if (ids.size > start) records.push([mpid, ids.from(start)]);
    }
    return records.sort(byMpid);
  }

  takeChanges(): { touched: Order[]; usedIds: UsedIdsRecord[]; idsFreed: boolean } {
    const tracking = this.touched !== null;
    const changes = {
      touched: [...(this.touched ?? [])].sort((a, b) => a.id - b.id),
      usedIds: tracking ? this.usedIds(this.recorded) : [],
      idsFreed: tracking && this.idsFreed,
    };
    for (const [mpid, ids] of this.used) this.recorded.set(mpid, ids.size);
    this.touched = new Set();
    this.idsFreed = false;
    return changes;
  }

  restore(orders: readonly Order[], usedIds: readonly UsedIdsRecord[]): void {
    for (const order of orders) this.open.add(order);
    this.hasOlderOrders = orders.length > 0;
    for (const [mpid, ids] of usedIds) for (const id of ids) this.usedBy(mpid).add(id);
  }

  private count({ mpid }: Order, change: number): void {
    this.counts?.set(mpid, (this.counts.get(mpid) ?? 0) + change);
  }

  private usedBy(mpid: string): UsedIds {
    let ids = this.used.get(mpid);
    if (ids === undefined) {
      ids = new UsedIds();
      this.used.set(mpid, ids);
    }
    return ids;
  }
}
