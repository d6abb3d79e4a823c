// The FIX session layer: Logon, sequence numbers, gaps, resends, heartbeats, Reject and Logout.

import { setTimeout } from "node:timers/promises";
import type { Connection } from "../../server/connection.ts";
import { MalformedMessage, malformed, SESSION_REJECT_REASONS } from "../codec/errors.ts";
import { type Message, missing } from "../codec/message.ts";
import { MSG_TYPES } from "../codec/tags.ts";
import { formatTimestamp } from "../codec/timestamps.ts";
import { handleApplicationMessage } from "./application-messages.ts";
import { checkHeader, fatalHeaderError, type Logon, logonOf } from "./header.ts";
import { HeartbeatMonitor } from "./heartbeat.ts";
import { MessageSender } from "./message-sender.ts";
import { OutOfOrderQueue } from "./out-of-order-queue.ts";
import type { FixSession } from "./session.ts";

const RESEND_REQUEST_INTERVAL_MILLIS = 5_000;
const LOGOUT_TIMEOUT_MILLIS = 1_000;

/** Lasts for one connection, from its Logon to its end. */
export class SessionProtocol {
  private readonly connection: Connection;
  private readonly session: FixSession;
  private readonly compId: string;
  private readonly sender: MessageSender;
  private readonly outOfOrder = new OutOfOrderQueue();
  private heartbeat: HeartbeatMonitor | undefined;
  private lastResendRequest: { from: number; at: number } | undefined;

  constructor(connection: Connection, session: FixSession, compId: string) {
    this.connection = connection;
    this.session = session;
    this.compId = compId;
    this.sender = new MessageSender(connection, session.log, compId, () => this.heartbeat?.sent());
    connection.onClose(() => this.heartbeat?.stop());
    // The Logout never overtakes a backlog: QuickFIX would count it as the message that it expects, and lose that one.
    connection.onEnding((reason) => void session.send(MSG_TYPES.logout, { Text: reason }));
  }

  begin(message: Message, logon: Logon): void {
    const { session, connection } = this;
    const resets = logon.resets || (logon.sequence === 1 && session.isFromEarlierDay);
    if (!resets && logon.sequence < session.state.expected) return this.endOnLowSequence(logon.sequence);
    const unsent = resets ? this.reset() : [];
    session.connect(connection);
    connection.onClose(() => session.disconnect(this.sender.next));
    this.answerLogon(message, logon);
    if (unsent.length > 0) session.log.append(unsent);
    connection.loggedOn(session.account);
  }

  receive(message: Message): void {
    this.heartbeat?.received();
    const { sequence, type } = message;
    if (sequence === undefined) return this.connection.end("MsgSeqNum (34) is missing or is no number");
    const { state } = this.session;
    const error = fatalHeaderError(message, this.compId);
    if (error !== undefined) {
      if (sequence === state.expected) state.expected++;
      this.reject(message, error);
      this.connection.end(error.message);
    } else if (type === MSG_TYPES.logon && message.text("ResetSeqNumFlag") === "Y") {
      const logon = logonOf(message);
      this.reset();
      this.answerLogon(message, logon);
    } else if (type === MSG_TYPES.sequenceReset && message.text("GapFillFlag") !== "Y") {
      this.handleOrReject(message, () => this.applySequenceReset(message));
    } else if (sequence > state.expected) this.receiveOutOfOrder(message, sequence);
    else if (sequence === state.expected) this.receiveInSequence(message);
    else if (message.text("PossDupFlag") !== "Y") this.endOnLowSequence(sequence);
  }

  /** Takes one message that had to wait for a gap to close. False if none is due. */
  receiveQueued(): boolean {
    const message = this.outOfOrder.take(this.session.state.expected);
    if (message === undefined) return false;
    // These two were answered as they came.
    if (message.type === MSG_TYPES.logon || message.type === MSG_TYPES.resendRequest) {
      this.session.state.expected++;
      this.session.saveExpected();
    } else this.receiveInSequence(message);
    return true;
  }

  private reset(): Buffer[] {
    this.outOfOrder.clear();
    this.lastResendRequest = undefined;
    this.sender.restart();
    return this.session.reset();
  }

  private answerLogon(message: Message, { sequence, heartbeatSeconds, resets }: Logon): void {
    const { session } = this;
    const isInSequence = sequence === session.state.expected;
    if (isInSequence) session.state.expected++;
    this.startHeartbeat(heartbeatSeconds);
    session.send(MSG_TYPES.logon, {
      EncryptMethod: 0,
      HeartBtInt: heartbeatSeconds,
      ResetSeqNumFlag: resets ? "Y" : undefined,
    });
    if (!isInSequence) this.receiveOutOfOrder(message, sequence);
  }

  /** While order entry is full the gateway does not read, so the client's silence is not a timeout. */
  private startHeartbeat(seconds: number): void {
    const { connection, session } = this;
    this.heartbeat?.stop();
    if (seconds === 0) return;
    this.heartbeat = new HeartbeatMonitor(seconds, {
      sendHeartbeat: () => connection.guard(() => session.send(MSG_TYPES.heartbeat)),
      sendTestRequest: () =>
        connection.guard(() => session.send(MSG_TYPES.testRequest, { TestReqID: formatTimestamp(Date.now()) })),
      onTimeout: () => session.orderEntry.isFull || connection.end("the Test Request was not answered"),
    });
  }

  /** A Resend Request cannot wait, or two sides with a gap each would wait for one another. */
  private receiveOutOfOrder(message: Message, sequence: number): void {
    if (message.type === MSG_TYPES.logout) return this.connection.guard(() => this.logOut());
    if (message.type === MSG_TYPES.resendRequest) this.handleOrReject(message, () => this.resend(message));
    this.outOfOrder.add(sequence, message);
    const from = this.session.state.expected;
    if (
      this.lastResendRequest?.from === from &&
      Date.now() - this.lastResendRequest.at < RESEND_REQUEST_INTERVAL_MILLIS
    )
      return;
    this.lastResendRequest = { from, at: Date.now() };
    this.session.send(MSG_TYPES.resendRequest, { BeginSeqNo: from, EndSeqNo: 0 });
  }

  private receiveInSequence(message: Message): void {
    this.session.state.expected++;
    this.handleOrReject(message, () => this.dispatch(message));
  }

  private dispatch(message: Message): void {
    const { session } = this;
    switch (message.type) {
      case MSG_TYPES.heartbeat:
        return;
      case MSG_TYPES.testRequest:
        return session.send(MSG_TYPES.heartbeat, { TestReqID: message.required("TestReqID") });
      case MSG_TYPES.resendRequest:
        return this.resend(message);
      case MSG_TYPES.sequenceReset:
        return this.applySequenceReset(message);
      case MSG_TYPES.reject:
        return session.logLine(`rejected message ${message.text("RefSeqNum")}: ${message.text("Text")}`);
      case MSG_TYPES.logout:
        return this.connection.guard(() => this.logOut());
      case MSG_TYPES.logon:
        throw new MalformedMessage(undefined, undefined, "The session is logged on already");
      default:
        return handleApplicationMessage(session, message);
    }
  }

  /** What the client asked for before its Logout is answered first, unless the venue is slow. */
  private async logOut(): Promise<void> {
    await Promise.race([this.session.orderEntry.idle(), setTimeout(LOGOUT_TIMEOUT_MILLIS, undefined, { ref: false })]);
    await this.sender.flushed();
    this.connection.end("logged out");
  }

  private resend(message: Message): void {
    const from = message.integer("BeginSeqNo") ?? missing("BeginSeqNo");
    const to = message.integer("EndSeqNo") ?? missing("EndSeqNo");
    const { count } = this.session.log;
    if (from < 1 || from > count) throw malformed("wrongValue", "BeginSeqNo", `must be from 1 to ${count}`);
    if (to !== 0 && to < from) throw malformed("wrongValue", "EndSeqNo", "must be 0, or BeginSeqNo (7) or more");
    this.sender.resend(from, to);
  }

  private applySequenceReset(message: Message): void {
    const { state } = this.session;
    const next = message.integer("NewSeqNo") ?? missing("NewSeqNo");
    if (next < state.expected) throw malformed("wrongValue", "NewSeqNo", `must be at least ${state.expected}`);
    state.expected = next;
  }

  private handleOrReject(message: Message, dispatch: () => void): void {
    try {
      checkHeader(message);
      dispatch();
    } catch (error) {
      if (!(error instanceof MalformedMessage)) throw error;
      this.reject(message, error);
    }
    this.session.saveExpected();
  }

  private reject(message: Message, { tag, reason, message: text }: MalformedMessage): void {
    this.session.send(MSG_TYPES.reject, {
      RefSeqNum: message.sequence,
      RefTagID: tag,
      RefMsgType: message.type.slice(0, 16),
      SessionRejectReason: reason && SESSION_REJECT_REASONS[reason],
      Text: text,
    });
  }

  private endOnLowSequence(sequence: number): void {
    this.connection.end(`MsgSeqNum too low, expecting ${this.session.state.expected} but received ${sequence}`);
  }
}
