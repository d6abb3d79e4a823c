import type { Message } from "../codec/message.ts";

const MAX_MESSAGES = 1_000;
const MAX_BYTES = 1 << 20;

/** The messages that came after a gap. One that finds no room is dropped, as the resend will bring it again. */
export class OutOfOrderQueue {
  private readonly messages = new Map<number, Message>();
  private bytes = 0;

  add(sequence: number, message: Message): void {
    if (this.messages.size >= MAX_MESSAGES || this.bytes + message.size > MAX_BYTES || this.messages.has(sequence)) return;
    this.messages.set(sequence, message);
    this.bytes += message.size;
  }

  /** Gives up the message of this number, and forgets those that a gap fill has passed over. */
  take(sequence: number): Message | undefined {
    const due = this.messages.get(sequence);
    for (const [number, { size }] of this.messages) {
      if (number > sequence) continue;
      this.messages.delete(number);
      this.bytes -= size;
    }
    return due;
  }

  clear(): void {
    this.take(Number.POSITIVE_INFINITY);
  }
}
