import type { Connection } from "../server/connection.ts";
import { packet, SERVER_HEARTBEAT } from "./packets.ts";
import type { SequencedMessages } from "./session.ts";

const BATCH_MESSAGES = 1_000;

/** Sends a session's Sequenced Data from a given number on, then live. It reads no faster than the client does. */
export class SequencedSender {
  readonly #connection: Connection;
  readonly #messages: SequencedMessages;
  readonly #heartbeat: NodeJS.Timeout;
  readonly #stopListening: () => void;
  #stopped = false;
  #next: number;
  #sending: Promise<void> | undefined;

  constructor(connection: Connection, messages: SequencedMessages, next: number, heartbeatMillis: number) {
    this.#connection = connection;
    this.#messages = messages;
    this.#next = next;
    this.#heartbeat = setInterval(() => connection.write(SERVER_HEARTBEAT), heartbeatMillis);
    this.#stopListening = messages.onAppend(() => void this.flush());
    void this.flush();
  }

  /** Resolves once every message so far is sent, or the connection is over. */
  flush(): Promise<void> {
    this.#sending ??= Promise.resolve().then(() => this.#send());
    return this.#sending;
  }

  stop(): void {
    this.#stopped = true;
    this.#stopListening();
    clearInterval(this.#heartbeat);
  }

  async #send(): Promise<void> {
    try {
      while (!this.#stopped && this.#next <= this.#messages.count) {
        this.#connection.write(this.#batch());
        this.#heartbeat.refresh();
        await this.#connection.drained();
        // A long replay to a fast client must yield to other connections.
        await new Promise(setImmediate);
      }
    } catch (error) {
      this.#connection.end(`the session could not be read: ${(error as Error).message}`);
    }
    this.#sending = undefined;
  }

  #batch(): Buffer {
    const messages = this.#messages.read(this.#next, BATCH_MESSAGES);
    if (messages.length === 0) throw new Error(`message ${this.#next} is missing`);
    this.#next += messages.length;
    return Buffer.concat(messages.map((message) => packet("S", message)));
  }
}
