import { type Accounts, LogonRefused } from "../../accounts/accounts.ts";
import type { Connection } from "../../server/connection.ts";
import type { Message } from "../codec/message.ts";
import { MessageReader } from "../codec/reader.ts";
import { MSG_TYPES } from "../codec/tags.ts";
import { credentialsOf, logonOf } from "./header.ts";
import type { FixSession } from "./session.ts";
import { SessionProtocol } from "./session-protocol.ts";
import type { FixSessions } from "./sessions.ts";
import { toStored, toWire } from "./stored-messages.ts";

const NO_LOGOUT = Buffer.alloc(0);

/** Reads a connection's messages one at a time. It stops reading during the logon, and while order entry is full. */
export class FixConnection {
  private readonly connection: Connection;
  private readonly accounts: Accounts;
  private readonly sessions: FixSessions;
  private readonly reader = new MessageReader();
  private loggedOn: { session: FixSession; protocol: SessionProtocol } | undefined;
  private compId = "UNKNOWN";
  private isReading = false;

  constructor(connection: Connection, accounts: Accounts, sessions: FixSessions) {
    this.connection = connection;
    this.accounts = accounts;
    this.sessions = sessions;
    connection.onEnding((reason) => toWire(toStored(MSG_TYPES.logout, { Text: reason }), 1, this.compId));
  }

  async receive(bytes: Buffer): Promise<void> {
    this.reader.push(bytes);
    if (this.isReading) return;
    this.isReading = true;
    const { connection } = this;
    while (connection.isOpen) {
      const { session, protocol } = this.loggedOn ?? {};
      if (session?.orderEntry.isFull) await this.waitFor(session.orderEntry.waitForCapacity());
      else if (!protocol?.receiveQueued()) {
        const result = this.reader.next();
        if (result === undefined) break;
        if (result.kind === "message") {
          if (protocol === undefined) await this.waitFor(this.logOn(result.message));
          else protocol.receive(result.message);
        } else if (result.kind === "garbage" || session === undefined) connection.end(result.cause);
      }
    }
    this.isReading = false;
  }

  private async waitFor(work: Promise<void>): Promise<void> {
    this.connection.pause();
    await work;
    this.connection.resume();
  }

  /**
   * A client's engine counts a Logout as a message of its session. So an authorized client that only has to try again
   * later gets no Logout, which would put its sequence numbers out of step.
   */
  private async logOn(message: Message): Promise<void> {
    const { connection } = this;
    this.compId = message.text("SenderCompID") ?? this.compId;
    const logon = logonOf(message);
    const { user, secret } = credentialsOf(message);
    let session: FixSession;
    try {
      session = await this.sessions.sessionOf(await this.accounts.logOn(user, secret));
      await session.attached;
    } catch (error) {
      const isUnauthorized = error instanceof LogonRefused && error.kind === "unauthorized";
      return connection.end((error as Error).message, isUnauthorized ? undefined : NO_LOGOUT);
    }
    if (!connection.isOpen) return;
    if (session.connection !== undefined)
      return connection.end(`${session.account.user} is logged on already`, NO_LOGOUT);
    const protocol = new SessionProtocol(connection, session, this.compId);
    this.loggedOn = { session, protocol };
    protocol.begin(message, logon);
  }
}
