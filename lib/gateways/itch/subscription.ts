import { setTimeout as sleep } from "node:timers/promises";
import { Connection, type Frame } from "../../client/stream/connection.ts";

/**
 * One of these channels has an update whenever a symbol has an event for ITCH, except for a market maker's position.
 */
const CHANNELS = ["orders", "trades", "imbalance", "status"];

/**
 * Learns from the venue's WebSocket which symbols have new events. Only the symbols' names are used, so frames may be
 * late or repeated.
 */
export class Subscription {
  /** How many times the subscriptions have been confirmed. */
  connections = 0;
  private readonly connection: Connection;
  private readonly symbols = new Set<string>();
  private caughtUp = 0;
  private confirmed = 0;
  private lastUpdateMillis = Number.NEGATIVE_INFINITY;
  private wake: (() => void) | undefined;

  constructor(url: string) {
    this.connection = new Connection(
      { url },
      {
        onState: (state) => {
          this.confirmed = 0;
          if (state === "open") for (const channel of CHANNELS) this.connection.send({ action: "subscribe", channel });
        },
        onFrame: (frame) => this.receive(frame),
      },
    );
  }

  get isListening(): boolean {
    return this.confirmed === CHANNELS.length;
  }

  /** Whether it has reconnected, and so may have missed updates for any symbol. */
  get hasGap(): boolean {
    return this.caughtUp < this.connections;
  }

  caughtUpWith(connections: number): void {
    this.caughtUp = connections;
  }

  add(symbol: string): void {
    this.symbols.add(symbol);
    this.wake?.();
  }

  take(): string[] {
    const symbols = [...this.symbols];
    this.symbols.clear();
    return symbols;
  }

  /** Resolves once there is something to do, or it is closed. */
  async waitForUpdate(): Promise<void> {
    if (this.symbols.size > 0 || this.hasGap) return;
    await new Promise<void>((resolve) => (this.wake = resolve));
  }

  /** Resolves once the venue has been quiet for `quietMillis`, or at the timeout. */
  async waitForQuiet(quietMillis: number, timeoutMillis: number): Promise<void> {
    const deadline = performance.now() + timeoutMillis;
    const left = () => Math.min(this.lastUpdateMillis + quietMillis, deadline) - performance.now();
    while (left() > 0) await sleep(left());
  }

  close(): void {
    this.connection.close();
    this.wake?.();
  }

  private receive({ type, symbol }: Frame): void {
    if (type === "update") {
      this.lastUpdateMillis = performance.now();
      this.add(String(symbol));
    } else if (type === "subscribed" && ++this.confirmed === CHANNELS.length) {
      this.connections += 1;
      this.wake?.();
    } else if (type === "error") this.connection.reconnect();
  }
}
