import { LogonRefused } from "../accounts/accounts.ts";
import type { Connection } from "../server/connection.ts";
import {
  debugPacket,
  END_OF_SESSION,
  type LoginRequest,
  loginAccepted,
  NOT_AUTHORIZED,
  type Packet,
  PacketReader,
  readLogin,
  SESSION_NOT_AVAILABLE,
  SoupError,
} from "./packets.ts";
import { SequencedSender } from "./sequenced-sender.ts";
import type { SoupListener, SoupService, SoupSession } from "./session.ts";

const MAX_PACKET_BYTES = 1024;
const HEARTBEAT_MILLIS = 1_000;
const IDLE_TIMEOUT_MILLIS = 15_000;

/** Serves SoupBinTCP 3.0 on one connection. */
export function serveSoup(connection: Connection, service: SoupService): void {
  const handler = new SoupConnection(connection, service);
  connection.onData((bytes) => handler.receive(bytes));
  connection.onClose(() => handler.close());
  connection.onEnding(debugPacket);
}

class SoupConnection {
  readonly #connection: Connection;
  readonly #service: SoupService;
  readonly #reader = new PacketReader(MAX_PACKET_BYTES);
  #loggedIn: { sender: SequencedSender; listener: SoupListener; idleTimer: NodeJS.Timeout } | undefined;
  #waiting = false;
  #closed = false;

  constructor(connection: Connection, service: SoupService) {
    this.#connection = connection;
    this.#service = service;
  }

  receive(bytes: Buffer): void {
    this.#loggedIn?.idleTimer.refresh();
    this.#reader.add(bytes);
    if (!this.#waiting) void this.#processPackets();
  }

  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    clearTimeout(this.#loggedIn?.idleTimer);
    this.#loggedIn?.sender.stop();
    this.#loggedIn?.listener.onClose?.();
  }

  #end(reason: string, lastBytes?: Buffer): void {
    if (this.#closed) return;
    this.#connection.end(reason, lastBytes);
    this.close();
  }

  #drop(reason: string): void {
    this.#end(reason, debugPacket(reason));
  }

  /** Packets are handled in order, and the socket is not read while one is waited on. */
  async #processPackets(): Promise<void> {
    try {
      while (!this.#closed) {
        const packet = this.#reader.next();
        if (packet === undefined) return;
        const handling = this.#handle(packet);
        if (handling === undefined) continue;
        this.#waiting = true;
        this.#connection.pause();
        await handling;
        this.#waiting = false;
        this.#connection.resume();
      }
    } catch (error) {
      this.#drop((error as Error).message);
    }
  }

  #handle({ type, payload }: Packet): void | Promise<void> {
    if (type === "+") return;
    if (type === "O") return this.#end("the client logged out");
    if (this.#loggedIn === undefined) {
      if (type !== "L") throw new SoupError("the first packet must be a login request");
      return this.#logIn(readLogin(payload));
    }
    if (type === "R") return;
    if (type === "L") throw new SoupError("this connection has logged in already");
    if (type !== "U") throw new SoupError(`${JSON.stringify(type)} is no packet that a client sends`);
    if (this.#loggedIn.listener.onMessage === undefined) throw new SoupError("this port takes no messages");
    return this.#loggedIn.listener.onMessage(payload);
  }

  async #logIn(request: LoginRequest): Promise<void> {
    let session: SoupSession | undefined;
    try {
      session = await this.#service.authenticate(request.username, request.password);
    } catch (error) {
      if (error instanceof LogonRefused && error.kind === "unauthorized")
        return this.#end(error.message, NOT_AUTHORIZED);
      return this.#end(`no session is available: ${(error as Error).message}`, SESSION_NOT_AVAILABLE);
    }
    if (session === undefined) return this.#end("the user name and password are not authorized", NOT_AUTHORIZED);
    if (request.session !== "" && request.session !== session.name) {
      return this.#end(`session ${JSON.stringify(request.session)} is not the current one`, SESSION_NOT_AVAILABLE);
    }
    if (!this.#closed) this.#join(session, firstToSend(request.sequence, session.messages.count));
  }

  #join(session: SoupSession, first: number): void {
    const { heartbeatMillis = HEARTBEAT_MILLIS, idleTimeoutMillis = IDLE_TIMEOUT_MILLIS } = this.#service;
    this.#connection.loggedOn(session.account);
    if (this.#closed) return;
    this.#connection.write(loginAccepted(session.name, first));
    const sender = new SequencedSender(this.#connection, session.messages, first, heartbeatMillis);
    const idleTimer = setTimeout(() => {
      if (this.#waiting) idleTimer.refresh();
      else this.#drop(`nothing has come from the client for ${idleTimeoutMillis / 1000} seconds`);
    }, idleTimeoutMillis);
    this.#loggedIn = { sender, idleTimer, listener: {} };
    this.#loggedIn.listener = session.join({
      drop: (reason) => this.#drop(reason),
      endSession: () => sender.flush().then(() => this.#end("the session is over", END_OF_SESSION)),
    });
  }
}

/** 0 asks for the latest message. A number beyond the end gets the next, and Login Accepted says so. */
function firstToSend(requested: number, last: number): number {
  return requested === 0 ? Math.max(last, 1) : Math.min(requested, last + 1);
}
