import type { Message } from "../codec/message.ts";

const MAX_MESSAGES = 1_000;
const MAX_BYTES = 1 << 20;

/**
 * The messages that came after a sequence gap. If the queue is full a message is dropped, as the resend brings it
 * again.
 */
export class OutOfOrderQueue {
  private readonly messages = new Map<number, Message>();
  private bytes = 0;

  add(sequence: number, message: Message): void {
    if (this.messages.size >= MAX_MESSAGES || this.bytes + message.size > MAX_BYTES || this.messages.has(sequence))
      return;
    this.messages.set(sequence, message);
    this.bytes += message.size;
  }

  /** Removes and returns the message with this number, and drops those that a gap fill has skipped. */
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
