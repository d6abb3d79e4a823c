import type { Load } from "../../venue/limits.ts";

/** Requests, and the bytes of their bodies. One request always fits, however large. */
class Room {
  private requests = 0;
  private bytes = 0;
  private readonly most: Load;

  constructor(most: Load) {
    this.most = most;
  }

  tryEnter(bytes: number): boolean {
    const isFull = this.requests >= this.most.requests || this.bytes + bytes > this.most.bytes;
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
export class Turns {
  private readonly atWork: Room;
  private readonly waiting: Room;
  private readonly line: { readonly bytes: number; begin(): void }[] = [];

  constructor(atWork: Load, waiting: Load) {
    this.atWork = new Room(atWork);
    this.waiting = new Room(waiting);
  }

  /** Resolves when the turn has come, and `end` must follow. Undefined if the line is full. */
  take(bytes: number): Promise<void> | undefined {
    if (this.line.length === 0 && this.atWork.tryEnter(bytes)) return Promise.resolve();
    return this.waiting.tryEnter(bytes) ? new Promise((begin) => this.line.push({ bytes, begin })) : undefined;
  }

  end(bytes: number): void {
    this.atWork.leave(bytes);
    for (let next = this.line[0]; next && this.atWork.tryEnter(next.bytes); next = this.line[0]) {
      this.line.shift();
      this.waiting.leave(next.bytes);
      next.begin();
    }
  }
}
