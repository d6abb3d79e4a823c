import { once } from "node:events";
import { type AddressInfo, createServer, type Server } from "node:net";
import { createSecureContext, TLSSocket } from "node:tls";
import { Connection, type Limits } from "./connection.ts";

export interface TlsFiles {
  /** The contents of the PEM files. */
  readonly cert: string | Buffer;
  readonly key: string | Buffer;
}

const DEFAULT_LIMITS: Limits = {
  connections: 512,
  strangersPerAddress: 64,
  logonMillis: 10_000,
  unsentBytes: 4 << 20,
  stallMillis: 30_000,
};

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
  /** Ends every connection, and frees the port. */
  stop(): Promise<void>;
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
    [...addresses].filter(([connection, from]) => from === address && connection.isOpen && !connection.isLoggedOn)
      .length;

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
