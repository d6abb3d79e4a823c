// The interfaces between the SoupBinTCP server and the protocol that it carries, OUCH or ITCH.

import type { Account } from "../accounts/accounts.ts";

/** A session's messages, numbered from 1. A `SessionLog` is one. */
export interface SequencedMessages {
  /** The number of the latest message, or 0. */
  readonly count: number;
  read(from: number, limit: number): readonly Uint8Array[];
  /** Returns a function that unsubscribes. */
  onAppend(listener: () => void): () => void;
}

/** A client that has logged in, as the protocol above sees it. */
export interface SoupClient {
  /** Sends what is left of the session, then End of Session, and closes. Resolves once nothing more will be read. */
  endSession(): Promise<void>;
  /** Closes at once, with the reason in a debug packet. */
  drop(reason: string): void;
}

export interface SoupListener {
  /** An unsequenced message. A throw ends the connection with its message, and a promise holds back the next. */
  onMessage?(message: Buffer): void | Promise<void>;
  onClose?(): void;
}

export interface SoupSession {
  /** Up to ten characters. */
  readonly name: string;
  readonly messages: SequencedMessages;
  /** The connection ends if this is revoked. */
  readonly account?: Pick<Account, "user" | "revoked">;
  /** Called once the login is accepted. */
  join(client: SoupClient): SoupListener;
}

export interface SoupService {
  /**
   * Returns the user's current session. Undefined, or an unauthorized `LogonRefused`, rejects the login as "not
   * authorized". Any other error rejects it as "session not available".
   */
  authenticate(username: string, password: string): SoupSession | undefined | Promise<SoupSession | undefined>;
  readonly heartbeatMillis?: number;
  /** How long a client may send nothing. */
  readonly idleTimeoutMillis?: number;
}
