import type { Load } from "../../venue/limits.ts";

/** Counts requests and their body bytes against a limit. A single request always fits, however large. */
class Capacity {
  private requests = 0;
  private bytes = 0;
  private readonly max: Load;

  constructor(max: Load) {
    this.max = max;
  }

  tryEnter(bytes: number): boolean {
    const isFull = this.requests >= this.max.requests || this.bytes + bytes > this.max.bytes;
    if (isFull && this.requests > 0) return false;
    this.requests += 1;
    this.bytes += bytes;
    return true;
  }

  leave(bytes: number): void {
    this.requests -= 1;
    this.bytes -= bytes;
  }
}

/** Limits how many of one sender's requests run at once. The rest wait here in order, and delay no other sender. */
export class ConcurrencyLimiter {
  private readonly running: Capacity;
  private readonly waiting: Capacity;
  private readonly queue: { readonly bytes: number; start(): void }[] = [];

  constructor(running: Load, waiting: Load) {
    this.running = new Capacity(running);
    this.waiting = new Capacity(waiting);
  }

  /** Resolves when the request may run, and the caller must then `release`. Undefined if the queue is full. */
  acquire(bytes: number): Promise<void> | undefined {
    if (this.queue.length === 0 && this.running.tryEnter(bytes)) return Promise.resolve();
    return this.waiting.tryEnter(bytes) ? new Promise((start) => this.queue.push({ bytes, start })) : undefined;
  }

  release(bytes: number): void {
    this.running.leave(bytes);
    for (let next = this.queue[0]; next && this.running.tryEnter(next.bytes); next = this.queue[0]) {
      this.queue.shift();
      this.waiting.leave(next.bytes);
      next.start();
    }
  }
}
