import type { Order, OrderNotes } from "../orders/order.ts";
import { compareInstants, type Instant, isBefore } from "../time.ts";

type DeadlineName = {
  [K in keyof OrderNotes]-?: OrderNotes[K] extends Instant | undefined ? K : never;
}[keyof OrderNotes];

interface Entry {
  readonly at: Instant;
  readonly order: Order;
}

function precedes(a: Entry, b: Entry): boolean {
  return (compareInstants(a.at, b.at) || a.order.id - b.order.id) < 0;
}

/** Orders by one deadline in their notes, as a heap. An entry lapses when its order closes or the note changes. */
export class Deadlines {
  private readonly name: DeadlineName;
  private heap: Entry[] = [];

  constructor(name: DeadlineName) {
    this.name = name;
  }

  watch(order: Order): void {
    const at = order.notes[this.name];
    if (at !== undefined) this.push({ at, order });
  }

  next(): Instant | null {
    return this.top()?.at ?? null;
  }

  /** The orders whose deadlines have come. */
  takeDue(now: Instant): Order[] {
    const due: Order[] = [];
    for (let top = this.top(); top !== undefined && !isBefore(now, top.at); top = this.top()) {
      due.push(top.order);
      this.pop();
    }
    return due;
  }

  /** Lets go of closed orders whose deadlines are far off. */
  prune(): void {
    const current = this.heap.filter((entry) => this.isCurrent(entry));
    this.heap = [];
    for (const entry of current) this.push(entry);
  }

  private isCurrent({ at, order }: Entry): boolean {
    return order.open > 0 && order.notes[this.name] === at;
  }

  private top(): Entry | undefined {
    while (this.heap[0] !== undefined && !this.isCurrent(this.heap[0])) this.pop();
    return this.heap[0];
  }

  private push(entry: Entry): void {
    let slot = this.heap.length;
    while (slot > 0) {
      const parent = this.heap[(slot - 1) >> 1] as Entry;
      if (!precedes(entry, parent)) break;
      this.heap[slot] = parent;
      slot = (slot - 1) >> 1;
    }
    this.heap[slot] = entry;
  }

  private pop(): void {
    const { heap } = this;
    const last = heap.pop();
    if (last === undefined || heap.length === 0) return;
    let slot = 0;
    for (let child = 1; child < heap.length; child = 2 * slot + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1] as Entry, heap[child] as Entry)) child += 1;
      if (!precedes(heap[child] as Entry, last)) break;
      heap[slot] = heap[child] as Entry;
      slot = child;
    }
    heap[slot] = last;
  }
}
