import { setTimeout as sleep } from "node:timers/promises";
import { endOfSession, heartbeat } from "./packets.ts";
import { type MoldSession, packetFrom } from "./session.ts";

/** A burst of about 45 KB fits a receiver's default socket buffer. */
const PACKETS_PER_BURST = 32;
const BURST_PAUSE_MILLIS = 2;
/** End of Session replaces this many heartbeats, in case some are lost. */
const END_OF_SESSION_REPEATS = 5;

export interface TransmitterOptions {
  readonly send: (packet: Buffer) => void;
  readonly heartbeatMillis: number;
  readonly log: (line: string) => void;
}

/** Sends one session as it grows. */
export class Transmitter {
  private readonly session: MoldSession;
  private readonly options: TransmitterOptions;
  private readonly timer: NodeJS.Timeout;
  private readonly stopListening: () => void;
  private next: number;
  private sending: Promise<void> | undefined;
  private endPacketsLeft: number | undefined;
  private isStopped = false;

  constructor(session: MoldSession, first: number, options: TransmitterOptions) {
    this.session = session;
    this.options = options;
    this.next = first;
    this.timer = setInterval(() => this.sendHeartbeat(), options.heartbeatMillis);
    this.stopListening = session.messages.onAppend(() => void this.flush());
    void this.flush();
  }

  /** Resolves once the last message and the first end of session are sent. */
  async end(): Promise<void> {
    await this.flush();
    this.endPacketsLeft = END_OF_SESSION_REPEATS;
    if (!this.isStopped) this.sendHeartbeat();
  }

  stop(): void {
    this.isStopped = true;
    clearInterval(this.timer);
    this.stopListening();
  }

  private sendHeartbeat(): void {
    const packet = this.endPacketsLeft === undefined ? heartbeat : endOfSession;
    this.options.send(packet(this.session.name, this.next));
    if (this.endPacketsLeft !== undefined && --this.endPacketsLeft === 0) this.stop();
  }

  private flush(): Promise<void> {
    this.sending ??= Promise.resolve().then(() => this.sendRest());
    return this.sending;
  }

  private async sendRest(): Promise<void> {
    try {
      for (let sent = 1; !this.isStopped && this.next <= this.session.messages.count; sent++) {
        const { bytes, count } = packetFrom(this.session, this.next);
        this.options.send(bytes);
        this.next += count;
        this.timer.refresh();
        if (sent % PACKETS_PER_BURST === 0) await sleep(BURST_PAUSE_MILLIS);
      }
    } catch (error) {
      this.options.log(`MoldUDP64 cannot read session ${this.session.name}: ${(error as Error).message}`);
    }
    this.sending = undefined;
  }
}
