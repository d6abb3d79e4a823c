import { once } from "node:events";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import { createSecureContext, TLSSocket } from "node:tls";

export interface TlsFiles {
  /** The contents of the PEM files. */
  readonly cert: string | Buffer;
  readonly key: string | Buffer;
}

export interface Limits {
  /** Open at once, on each port. */
  readonly connections: number;
  /** Of those, from one address and not yet logged on. */
  readonly strangersPerAddress: number;
  /** From connecting, the TLS handshake included. */
  readonly logonMillis: number;
  /** Written, and not yet taken by the client. */
  readonly unsentBytes: number;
  /** How long a client may take nothing of what waits for it. */
  readonly stallMillis: number;
}

const DEFAULT_LIMITS: Limits = {
  connections: 512,
  strangersPerAddress: 64,
  logonMillis: 10_000,
  unsentBytes: 4 << 20,
  stallMillis: 30_000,
};

/** The time that a client gets to read its last bytes. */
const LINGER_MILLIS = 1_000;

export interface ListenOptions {
  readonly host: string;
  /** 0 picks a free one. */
  readonly port: number;
  readonly tls?: TlsFiles;
  /** The protocol, for the log. */
  readonly name?: string;
  readonly log?: (line: string) => void;
  readonly limits?: Partial<Limits>;
  readonly orFreePort?: boolean;
}

export interface Listener {
  readonly port: number;
  /** Ends every line, and frees the port. */
  stop(): Promise<void>;
}

type Bytes = Uint8Array | string;

/** One connection. A handler that throws or rejects ends this line and no other. Text is written as Latin-1. */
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

  /** Each handler is called once, whoever ended the line, and at once if it has ended. */
  onClose(handler: (reason: string) => unknown): void {
    const { reason } = this;
    if (reason === undefined) this.closeHandlers.push(handler);
    else this.guard(() => handler(reason));
  }

  /** The protocol's way to tell the client why, where `end` is given no last bytes: a timeout, a revoked key, a stop. */
  onEnding(finalMessage: (reason: string) => Bytes | undefined): void {
    this.finalMessage = finalMessage;
  }

  /** False says to wait for `drained` before writing more. A closed line takes nothing. */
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

  /** Resolves when there is room to write, or the line has ended. */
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

  /** Ends the time to log on. Given the account, it ends the line when that is revoked. */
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

  /** Runs work on the line's behalf, such as a timer's, so that its failure ends this line alone. */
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

/** Rejects with an error whose `code` is the system's, such as EADDRINUSE. */
async function bind(server: Server, options: ListenOptions): Promise<number> {
  const { host, port, name = "the gateway", orFreePort } = options;
  try {
    await once(server.listen(port, host), "listening");
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    if (code === "EADDRINUSE" && orFreePort && port !== 0) return bind(server, { ...options, port: 0 });
    const detail = code === "EADDRINUSE" ? "the port is in use" : message;
    throw Object.assign(new Error(`cannot listen for ${name} on ${host}:${port}: ${detail}`, { cause }), { code });
  }
}

/** Listens on TCP, and hands over each connection that is within the limits. */
export async function listen(options: ListenOptions, accept: (connection: Connection) => unknown): Promise<Listener> {
  const limits = { ...DEFAULT_LIMITS, ...options.limits };
  const log = (text: string) => options.log?.(`${options.name ?? "TCP"} ${text}`);
  const secureContext = options.tls && createSecureContext({ ...options.tls, minVersion: "TLSv1.2" });
  const addresses = new Map<Connection, string | undefined>();
  const awaitingLogonFrom = (address: string | undefined) =>
    [...addresses].filter(([connection, from]) => from === address && connection.isOpen && !connection.isLoggedOn).length;

  const server = createServer({ noDelay: true, keepAlive: true }, (plain) => {
    const { remoteAddress, remotePort } = plain;
    const peer = `${remoteAddress}:${remotePort}`;
    if (awaitingLogonFrom(remoteAddress) >= limits.strangersPerAddress) {
      log(`${peer} refused: ${limits.strangersPerAddress} connections from its address have yet to log on`);
      plain.destroy();
      return;
    }
    const socket = secureContext ? new TLSSocket(plain, { isServer: true, secureContext }) : plain;
    const connection = new Connection(socket, peer, limits, log);
    addresses.set(connection, remoteAddress);
    socket.once("close", () => addresses.delete(connection));
    connection.guard(() => accept(connection));
  });
  server.maxConnections = limits.connections;
  server.on("drop", (from) =>
    log(`${from?.remoteAddress}:${from?.remotePort} refused: ${limits.connections} connections are open`),
  );
  const port = await bind(server, options);
  server.on("error", (error) => log(`cannot accept a connection: ${error.message}`));
  return {
    port,
    async stop() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const connection of addresses.keys()) connection.end("the gateway is stopping");
      await closed;
    },
  };
}
