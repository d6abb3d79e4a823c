import type { RemoteInfo, Socket } from "node:dgram";
import { readRequest } from "./packets.ts";
import { RateLimiter } from "./rate-limiter.ts";
import { type MoldSession, packetFrom } from "./session.ts";
import { bindSocket, type Destination } from "./socket.ts";
import { Transmitter } from "./transmitter.ts";

const HEARTBEAT_MILLIS = 1_000;
const RATE_WINDOW_MILLIS = 1_000;
const MAX_LOGGED_ERRORS = 100;

export interface MoldOptions {
  /** Packets leave from this address and port, and requests come to it. */
  readonly host: string;
  readonly port: number;
  readonly destinations: readonly Destination[];
  readonly orFreePort?: boolean;
  readonly heartbeatMillis?: number;
  readonly log: (line: string) => void;
}

/** MoldUDP64: sends the current session to the destinations, and answers requests for it and for the one before. */
export class MoldServer {
  readonly port: number;
  private readonly socket: Socket;
  private readonly options: MoldOptions;
  private readonly rateLimiter = new RateLimiter();
  private readonly resetTimer = setInterval(() => this.rateLimiter.reset(), RATE_WINDOW_MILLIS);
  private readonly loggedErrors = new Set<string>();
  /** The current one first. */
  private sessions: { readonly session: MoldSession; readonly transmitter?: Transmitter }[] = [];

  private constructor(socket: Socket, options: MoldOptions) {
    this.socket = socket;
    this.options = options;
    this.port = socket.address().port;
    socket.on("error", (error) => this.logOnce(error.message));
    socket.on("message", (bytes, sender) => this.retransmit(bytes, sender));
  }

  static async open(options: MoldOptions): Promise<MoldServer> {
    const socket = await bindSocket(options.host, options.port).catch((error) =>
      options.orFreePort && error.code === "EADDRINUSE" ? bindSocket(options.host, 0) : Promise.reject(error),
    );
    return new MoldServer(socket, options);
  }

  /** Ends the current session, and sends this one from message `first` on. Receivers ask for what came before. */
  async begin(session: MoldSession, first = session.messages.count + 1): Promise<void> {
    const [ending, older] = this.sessions;
    older?.transmitter?.stop();
    await ending?.transmitter?.end();
    const { destinations, heartbeatMillis = HEARTBEAT_MILLIS, log } = this.options;
    const send = (packet: Buffer) => {
      for (const destination of destinations) this.send(packet, destination);
    };
    const transmitter =
      destinations.length > 0 ? new Transmitter(session, first, { send, heartbeatMillis, log }) : undefined;
    this.sessions = [{ session, transmitter }, ...this.sessions.slice(0, 1)];
  }

  /** The session is not ended, as a later start goes on with it. */
  stop(): Promise<void> {
    clearInterval(this.resetTimer);
    for (const { transmitter } of this.sessions.splice(0)) transmitter?.stop();
    return new Promise((resolve) => this.socket.close(resolve));
  }

  /** One packet for a good request, and nothing for a bad one. */
  private retransmit(bytes: Buffer, { address, port }: RemoteInfo): void {
    const request = readRequest(bytes);
    const session = this.sessions.find(({ session }) => session.name === request?.session)?.session;
    if (request === undefined || session === undefined || request.sequence > session.messages.count) return;
    if (!this.rateLimiter.tryAcquire(address)) return;
    try {
      this.send(packetFrom(session, request.sequence, request.count).bytes, { host: address, port });
    } catch (error) {
      this.logOnce(`a request was not answered: ${(error as Error).message}`);
    }
  }

  private send(packet: Buffer, { host, port }: Destination): void {
    this.socket.send(packet, port, host, (error) => error && this.logOnce(`cannot send: ${error.message}`));
  }

  /** Logs each error once, as its cause recurs with every packet. */
  private logOnce(text: string): void {
    if (this.loggedErrors.has(text) || this.loggedErrors.size >= MAX_LOGGED_ERRORS) return;
    this.loggedErrors.add(text);
    this.options.log(`MoldUDP64: ${text}`);
  }
}
