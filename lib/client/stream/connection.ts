export type ConnectionState = "connecting" | "open" | "disconnected" | "closed";

/** What is used of the standard WebSocket, which `ws` has too. */
export interface Socket {
  onopen: (() => void) | null;
  onmessage: ((event: { data: unknown }) => void) | null;
  onclose: (() => void) | null;
  onerror: (() => void) | null;
  send(text: string): void;
  close(): void;
}

export interface ConnectionOptions {
  readonly url: string;
  readonly key?: string;
  /** How long the venue may be silent before it is pinged, and then before the connection counts as lost. */
  readonly heartbeatMillis?: number;
  /** The wait before the first new attempt. It doubles, up to five seconds. */
  readonly backoffMillis?: number;
  readonly openSocket?: (url: string) => Socket | Promise<Socket>;
}

export interface Frame {
  readonly type: string;
  readonly [field: string]: unknown;
}

interface Handlers {
  onState(state: ConnectionState): void;
  onFrame(frame: Frame): void;
}

const MAX_BACKOFF_MILLIS = 5_000;

/** Node 20 has no WebSocket of its own. The name is a variable so that a browser's bundler leaves it out. */
async function openStandardSocket(url: string): Promise<Socket> {
  const library = "ws";
  const WebSocket = (globalThis as { WebSocket?: unknown }).WebSocket ?? (await import(library)).WebSocket;
  return new (WebSocket as new (url: string) => Socket)(url);
}

/** A WebSocket that authenticates, detects silence and reconnects, as after API Gateway's two-hour limit. */
export class Connection {
  state: ConnectionState = "connecting";
  private readonly options: ConnectionOptions;
  private readonly handlers: Handlers;
  private socket: Socket | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private failures = 0;

  constructor(options: ConnectionOptions, handlers: Handlers) {
    this.options = options;
    this.handlers = handlers;
    this.connect();
  }

  /** Does nothing unless it is open. */
  send(request: object): void {
    if (this.state === "open") this.socket?.send(JSON.stringify(request));
  }

  close(): void {
    this.closeSocket("closed");
  }

  /** Closes the socket, and reconnects after a backoff. */
  reconnect(): void {
    if (this.state === "closed") return;
    this.closeSocket("disconnected");
    const delayMillis = Math.min(MAX_BACKOFF_MILLIS, (this.options.backoffMillis ?? 200) * 2 ** this.failures++);
    // A listener may have closed it.
    if (this.state === "disconnected") this.setTimer(delayMillis * (0.5 + Math.random() / 2), () => this.connect());
  }

  private connect(): void {
    const { url, openSocket = openStandardSocket } = this.options;
    Promise.resolve()
      .then(() => openSocket(url))
      .then(
        (socket) => this.attach(socket),
        () => this.reconnect(),
      );
  }

  private attach(socket: Socket): void {
    const { key, heartbeatMillis = 15_000 } = this.options;
    socket.onerror = () => {};
    if (this.state === "closed") {
      socket.close();
      return;
    }
    this.socket = socket;
    socket.onclose = () => this.reconnect();
    socket.onopen = () => (key ? socket.send(JSON.stringify({ action: "authenticate", key })) : this.setState("open"));
    socket.onmessage = ({ data }) => this.receive(JSON.parse(String(data)));
    this.setTimer(heartbeatMillis, () => this.reconnect());
  }

  private receive(frame: Frame): void {
    this.resetHeartbeat();
    if (frame.type === "authenticated") this.setState("open");
    else this.handlers.onFrame(frame);
  }

  /** The ping also keeps a quiet connection from being closed as idle. */
  private resetHeartbeat(): void {
    const { heartbeatMillis = 15_000 } = this.options;
    this.setTimer(heartbeatMillis, () => {
      this.send({ action: "ping" });
      this.setTimer(heartbeatMillis, () => this.reconnect());
    });
  }

  private setTimer(millis: number, action: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(action, millis);
  }

  private closeSocket(state: ConnectionState): void {
    clearTimeout(this.timer);
    if (this.socket !== null) {
      Object.assign(this.socket, { onopen: null, onmessage: null, onclose: null });
      this.socket.close();
      this.socket = null;
    }
    this.setState(state);
  }

  private setState(state: ConnectionState): void {
    if (state === "open") {
      this.failures = 0;
      this.resetHeartbeat();
    }
    if (state === this.state) return;
    this.state = state;
    this.handlers.onState(state);
  }
}
