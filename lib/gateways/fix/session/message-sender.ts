import type { SessionLog } from "../../log/index.ts";
import type { Connection } from "../../server/connection.ts";
import { MSG_TYPES } from "../codec/tags.ts";
import { isResendable, toStored, toWire } from "./stored-messages.ts";

const MESSAGES_PER_WRITE = 256;

type Messages = Pick<SessionLog, "count" | "read" | "onAppend">;

/** Sends a session's log over a connection, as fast as the client reads. The backlog stays on disk. */
export class MessageSender {
  /** The number of the first message that this connection has not sent yet. */
  next: number;
  private readonly connection: Connection;
  private readonly log: Messages;
  private readonly compId: string;
  private readonly onWrite: () => void;
  private resendRange: { from: number; to: number } | undefined;
  /** Set while messages wait for the client to read. */
  private backlog: Promise<void> | undefined;

  constructor(connection: Connection, log: Messages, compId: string, onWrite: () => void) {
    this.connection = connection;
    this.log = log;
    this.compId = compId;
    this.onWrite = onWrite;
    this.next = log.count + 1;
    connection.onClose(log.onAppend((messages) => connection.guard(() => this.onAppended(messages))));
  }

  /** A `to` of 0 means through the last message. New messages wait until the resend is over. */
  resend(from: number, to: number): void {
    const last = Math.min(to === 0 ? Number.POSITIVE_INFINITY : to, this.next - 1);
    if (from > last) return;
    this.resendRange = {
      from: Math.min(from, this.resendRange?.from ?? from),
      to: Math.max(last, this.resendRange?.to ?? last),
    };
    this.connection.guard(() => this.catchUp());
  }

  /** The log has been reset. */
  restart(): void {
    this.next = 1;
    this.resendRange = undefined;
  }

  async flushed(): Promise<void> {
    await this.backlog;
  }

  private onAppended(messages: readonly Buffer[]): Promise<void> | undefined {
    return this.backlog !== undefined || this.write(this.encodeNew(messages)) ? undefined : this.catchUp();
  }

  private catchUp(): Promise<void> {
    this.backlog ??= this.drain();
    return this.backlog;
  }

  private async drain(): Promise<void> {
    for (await this.connection.drained(); this.connection.isOpen; await this.connection.drained()) {
      if (this.resendRange !== undefined) this.write(this.encodeResend(this.resendRange));
      else if (this.next <= this.log.count) this.write(this.encodeNew(this.log.read(this.next, MESSAGES_PER_WRITE)));
      else break;
    }
    this.backlog = undefined;
  }

  private write(messages: readonly Buffer[]): boolean {
    this.onWrite();
    return this.connection.write(Buffer.concat(messages));
  }

  private encodeNew(messages: readonly Buffer[]): Buffer[] {
    return messages.map((stored) => toWire(stored, this.next++, this.compId));
  }

  /** Each run of session messages is replaced by one gap fill. */
  private encodeResend({ from, to }: { from: number; to: number }): Buffer[] {
    const messages = this.log.read(from, Math.min(MESSAGES_PER_WRITE, to - from + 1));
    const end = from + messages.length;
    this.resendRange = end > to ? undefined : { from: end, to };
    const resent: Buffer[] = [];
    let covered = from;
    const fillUpTo = (NewSeqNo: number) => {
      if (NewSeqNo === covered) return;
      resent.push(
        toWire(toStored(MSG_TYPES.sequenceReset, { GapFillFlag: "Y", NewSeqNo }), covered, this.compId, true),
      );
    };
    for (const [index, stored] of messages.entries()) {
      if (!isResendable(stored)) continue;
      fillUpTo(from + index);
      resent.push(toWire(stored, from + index, this.compId, true));
      covered = from + index + 1;
    }
    fillUpTo(end);
    return resent;
  }
}
