import type { OrderKey } from "../commands.ts";
import type { Order } from "./order.ts";

/** Differs in each process, so that no member can choose ids that collide. No result depends on it. */
const SALT = (Math.random() * 2 ** 30) | 0;

function mixed(start: number, text: string): number {
  let hash = start;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

function hashOf({ mpid, clientOrderId }: OrderKey): number {
  return mixed(mixed(SALT, mpid), clientOrderId) & 0x3fffffff;
}

/**
 * The open orders by MPID and `clientOrderId`. They are chained through the orders themselves, which costs a third of
 * what a `Map` does when entries come and go as fast as orders do.
 */
export class OrderTable {
  size = 0;
  private buckets: (Order | null)[] = new Array(16).fill(null);

  find(key: OrderKey): Order | undefined {
    const hash = hashOf(key);
    for (
      let order = this.buckets[hash & (this.buckets.length - 1)] as Order | null;
      order !== null;
      order = order.nextInBucket
    ) {
      if (order.hash === hash && order.clientOrderId === key.clientOrderId && order.mpid === key.mpid) return order;
    }
    return undefined;
  }

  add(order: Order): void {
    if (++this.size * 4 > this.buckets.length) this.resize(this.buckets.length * 2);
    order.hash = hashOf(order);
    this.chain(order);
  }

  delete(order: Order): void {
    const bucket = order.hash & (this.buckets.length - 1);
    let before = this.buckets[bucket] as Order;
    if (before === order) this.buckets[bucket] = order.nextInBucket;
    else {
      while (before.nextInBucket !== order) before = before.nextInBucket as Order;
      before.nextInBucket = order.nextInBucket;
    }
    order.nextInBucket = null;
    this.size -= 1;
  }

  /** In no particular order. */
  all(): Order[] {
    const orders: Order[] = [];
    for (const first of this.buckets)
      for (let order = first; order !== null; order = order.nextInBucket) orders.push(order);
    return orders;
  }

  private chain(order: Order): void {
    const bucket = order.hash & (this.buckets.length - 1);
    order.nextInBucket = this.buckets[bucket] as Order | null;
    this.buckets[bucket] = order;
  }

  private resize(length: number): void {
    const orders = this.all();
    this.buckets = new Array(length).fill(null);
    for (const order of orders) this.chain(order);
  }
}
