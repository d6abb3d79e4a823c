// One client's TCP or TLS connection, with the timeouts and back pressure that all the protocols share.

import type { Socket } from "node:net";

export interface Limits {
  /** Open at once, on each port. */
  readonly connections: number;
  /** Connections from one address that have not yet logged on. */
  readonly strangersPerAddress: number;
  /** From connecting, the TLS handshake included. */
  readonly logonMillis: number;
  /** Bytes written that the client has not yet read. */
  readonly unsentBytes: number;
  /** How long a client may leave waiting output unread. */
  readonly stallMillis: number;
}

/** The time that a client gets to read its last bytes. */
const LINGER_MILLIS = 1_000;

type Bytes = Uint8Array | string;

/** A handler that throws or rejects ends this connection and no other. Text is written as Latin-1. */
export class Connection {
  /** The client's address and port. */
  readonly peer: string;
  /** Why it ended, or undefined while it is open. */
  reason: string | undefined;
  user: string | undefined;
  private readonly socket: Socket;
  private readonly limits: Limits;
  private readonly log: (line: string) => void;
  private readonly closeHandlers: ((reason: string) => unknown)[] = [];
  private readonly drainWaiters: (() => void)[] = [];
  private dataHandler: (bytes: Buffer) => unknown = () => {};
  private finalMessage: (reason: string) => Bytes | undefined = () => undefined;
  private logonTimer: NodeJS.Timeout | undefined;
  private stallTimer: NodeJS.Timeout | undefined;
  private isEnding = false;

  constructor(socket: Socket, peer: string, limits: Limits, log: (line: string) => void) {
    this.socket = socket;
    this.peer = peer;
    this.limits = limits;
    this.log = log;
    this.logonTimer = setTimeout(() => this.end(`no logon within ${limits.logonMillis / 1000} s`), limits.logonMillis);
    socket.on("data", (bytes: Buffer) => this.isOpen && this.guard(() => this.dataHandler(bytes)));
    socket.on("drain", () => this.onDrained());
    socket.on("error", (error: Error & { reason?: string }) =>
      this.close(`the connection failed: ${error.reason ?? error.message}`),
    );
    for (const event of ["end", "close"]) socket.on(event, () => this.close("the client closed the connection"));
  }

  get isOpen(): boolean {
    return this.reason === undefined;
  }

  get isLoggedOn(): boolean {
    return this.logonTimer === undefined;
  }

  /** Replaces the handler before it. */
  onData(handler: (bytes: Buffer) => unknown): void {
    this.dataHandler = handler;
  }

  /**
   * Each handler is called once, whichever side ended the connection. If it has already ended, the call is immediate.
   */
  onClose(handler: (reason: string) => unknown): void {
    const { reason } = this;
    if (reason === undefined) this.closeHandlers.push(handler);
    else this.guard(() => handler(reason));
  }

  /** Sets the protocol's final message, for when `end` is given no last bytes: a timeout, a revoked key or a stop. */
  onEnding(finalMessage: (reason: string) => Bytes | undefined): void {
    this.finalMessage = finalMessage;
  }

  /** False means to wait for `drained` before writing more. A closed connection drops the bytes. */
  write(bytes: Bytes): boolean {
    if (!this.isOpen) return false;
    const { unsentBytes, stallMillis } = this.limits;
    if (this.socket.writableLength > unsentBytes) {
      this.close(`the client is not reading: over ${unsentBytes} bytes wait for it`);
      return false;
    }
    if (this.socket.write(bytes, "latin1", () => this.stallTimer?.refresh())) return true;
    const stalled = () => this.close(`the client is not reading: it took nothing for ${stallMillis / 1000} s`);
    this.stallTimer ??= setTimeout(stalled, stallMillis);
    return false;
  }

  /** Resolves when there is room to write, or the connection has ended. */
  drained(): Promise<void> {
    if (!this.isOpen || !this.socket.writableNeedDrain) return Promise.resolve();
    return new Promise((resolve) => this.drainWaiters.push(resolve));
  }

  pause(): void {
    if (this.isOpen) this.socket.pause();
  }

  resume(): void {
    this.socket.resume();
  }

  /** Cancels the logon timeout. Given an account, it ends the connection when that account is revoked. */
  loggedOn(account?: { readonly user: string; readonly revoked: AbortSignal }): void {
    clearTimeout(this.logonTimer);
    this.logonTimer = undefined;
    if (account === undefined || !this.isOpen) return;
    const { user, revoked } = account;
    this.user = user;
    this.logEvent("logged on");
    const end = () => this.end(String(revoked.reason));
    revoked.addEventListener("abort", end);
    this.onClose(() => revoked.removeEventListener("abort", end));
    if (revoked.aborted) end();
  }

  /** The reason goes to the log, so it must not quote a password. Only the first call counts. */
  end(reason: string, lastBytes?: Bytes): void {
    if (!this.isOpen || this.isEnding) return;
    this.isEnding = true;
    this.guard(() => {
      const bytes = lastBytes ?? this.finalMessage(reason);
      if (bytes !== undefined && this.socket.writable) this.socket.write(bytes, "latin1");
    });
    this.close(reason);
  }

  /** Runs work for this connection, such as a timer's callback, so that a failure ends only this connection. */
  guard(work: () => unknown): void {
    const fail = (error: unknown) => {
      const message = error instanceof Error ? error.message : String(error);
      if (this.isOpen && !this.isEnding) this.end(message);
      else this.logEvent(`failed after its end: ${message}`);
    };
    try {
      const outcome = work();
      if (outcome instanceof Promise) outcome.catch(fail);
    } catch (error) {
      fail(error);
    }
  }

  private close(reason: string): void {
    if (!this.isOpen) return;
    this.reason = reason;
    this.logEvent(`ended: ${reason}`);
    clearTimeout(this.logonTimer);
    this.onDrained();
    const { socket } = this;
    if (!socket.destroyed) {
      // Closing on unread input would reset the connection, and the client could lose its last bytes.
      socket.resume().end();
      const linger = setTimeout(() => socket.destroy(), LINGER_MILLIS);
      socket.once("close", () => clearTimeout(linger));
    }
    for (const handler of this.closeHandlers.splice(0)) this.guard(() => handler(reason));
  }

  private onDrained(): void {
    clearTimeout(this.stallTimer);
    this.stallTimer = undefined;
    for (const resolve of this.drainWaiters.splice(0)) resolve();
  }

  private logEvent(text: string): void {
    this.log(`${this.peer}${this.user === undefined ? "" : ` ${this.user}`} ${text}`);
  }
}
