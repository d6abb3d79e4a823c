import type { EngineEvent, StatusEvent } from "../../engine/events.ts";
import type { ItchBody } from "./messages.ts";

/** ITCH 1.1: the starts of system hours and of market hours, and then their ends. */
const SESSION_EVENT_CODES = ["S", "Q", "M", "E"];

export interface SavedSystem {
  readonly inSystemHours: readonly string[];
  readonly inMarketHours: readonly string[];
  readonly passed: number;
  readonly breached: number;
}

/** The messages about the whole market. Hours start with the first symbol's, and end with the last one's. */
export class SystemEvents {
  private readonly inSystemHours: Set<string>;
  private readonly inMarketHours: Set<string>;
  private readonly mayBeIdle: (symbol: string) => boolean;
  /** How many of `SESSION_EVENT_CODES` have been sent today. It is saved as `passed`. */
  private sentCount: number;
  private breached: number;

  /** An idle symbol does not report when its hours end, so it is not waited for. */
  constructor(mayBeIdle: (symbol: string) => boolean, saved?: SavedSystem) {
    this.mayBeIdle = mayBeIdle;
    this.inSystemHours = new Set(saved?.inSystemHours);
    this.inMarketHours = new Set(saved?.inMarketHours);
    this.sentCount = saved?.passed ?? 0;
    this.breached = saved?.breached ?? 0;
  }

  get isClosed(): boolean {
    return [...this.inSystemHours].every(this.mayBeIdle);
  }

  save(): SavedSystem {
    const { sentCount, breached } = this;
    return {
      inSystemHours: [...this.inSystemHours],
      inMarketHours: [...this.inMarketHours],
      passed: sentCount,
      breached,
    };
  }

  beginDay(): ItchBody {
    this.inSystemHours.clear();
    this.inMarketHours.clear();
    this.sentCount = 0;
    this.breached = 0;
    return { type: "S", event: "O" };
  }

  translate(event: EngineEvent): ItchBody[] {
    if (event.type === "status") return this.changePhase(event);
    if (event.type === "cross" && event.kind === "open") return this.advanceTo("Q");
    if (event.type !== "circuitBreaker" || event.level <= this.breached) return [];
    this.breached = event.level;
    return [{ type: "W", level: String(event.level) }];
  }

  private changePhase({ symbol, phase }: StatusEvent): ItchBody[] {
    const { inSystemHours, inMarketHours } = this;
    this.trackSymbol(symbol, inSystemHours, phase !== "closed");
    this.trackSymbol(symbol, inMarketHours, phase === "marketHours");
    if (inMarketHours.size > 0) return this.advanceTo("Q");
    if (inSystemHours.size === 0) return this.sentCount > 0 ? this.advanceTo("E") : [];
    return this.advanceTo(phase === "postMarket" || this.sentCount > 1 ? "M" : "S");
  }

  private trackSymbol(symbol: string, hours: Set<string>, isIn: boolean): void {
    if (isIn) hours.add(symbol);
    else if (hours.delete(symbol)) {
      for (const other of hours) {
        if (!this.mayBeIdle(other)) return;
        hours.delete(other);
      }
    }
  }

  private advanceTo(code: string): ItchBody[] {
    const codes = SESSION_EVENT_CODES.slice(this.sentCount, SESSION_EVENT_CODES.indexOf(code) + 1);
    this.sentCount += codes.length;
    return codes.map((event) => ({ type: "S", event }));
  }
}
