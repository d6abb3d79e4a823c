import type { Load } from "../../venue/limits.ts";

/** Requests, and the bytes of their bodies. One request always fits, however large. */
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

/** Lets a few of one sender's requests work at once. The rest wait here in order, where they are in nobody else's way. */
export class ConcurrencyLimiter {
  private readonly running: Capacity;
  private readonly waiting: Capacity;
  private readonly queue: { readonly bytes: number; begin(): void }[] = [];

  constructor(running: Load, waiting: Load) {
    this.running = new Capacity(running);
    this.waiting = new Capacity(waiting);
  }

  /** Resolves when the turn has come, and `end` must follow. Undefined if the line is full. */
  acquire(bytes: number): Promise<void> | undefined {
    if (this.queue.length === 0 && this.running.tryEnter(bytes)) return Promise.resolve();
    return this.waiting.tryEnter(bytes) ? new Promise((begin) => this.queue.push({ bytes, begin })) : undefined;
  }

  release(bytes: number): void {
    this.running.leave(bytes);
    for (let next = this.queue[0]; next && this.running.tryEnter(next.bytes); next = this.queue[0]) {
      this.queue.shift();
      this.waiting.leave(next.bytes);
      next.begin();
    }
  }
}
