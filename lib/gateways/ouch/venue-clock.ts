import type { VenueClient } from "../../client/index.ts";
import { after, HOUR, type Instant, isBefore, MILLISECOND } from "../../engine/time.ts";
import { parseInstant } from "../../protocol/eastern.ts";

export function instantOf(time: string): Instant {
  const instant = parseInstant(time, 0);
  if (instant === undefined) throw new Error(`the venue gave ${JSON.stringify(time)} as a time`);
  return instant;
}

/** The venue's time and hours, which may be simulated. */
export class VenueClock {
  readonly #client: VenueClient;
  #reading = { now: { day: 0, nanos: 0 } as Instant, speed: 0, isReal: false, readAtMillis: 0 };
  #close: { forHour: number; at: Instant | undefined } | undefined;

  constructor(client: VenueClient) {
    this.#client = client;
  }

  get isReal(): boolean {
    return this.#reading.isReal;
  }

  /** The last reading, advanced at the clock's speed. */
  get estimate(): Instant {
    const { now, speed, readAtMillis } = this.#reading;
    return after(now, Math.round((performance.now() - readAtMillis) * speed * MILLISECOND));
  }

  async read(): Promise<Instant> {
    const { now, speed, kind } = await this.#client.clock();
    this.#reading = { now: instantOf(now), speed, isReal: kind === "real", readAtMillis: performance.now() };
    return this.#reading.now;
  }

  /** A simulated clock can jump, so it is asked each time. */
  async now(): Promise<Instant> {
    return this.isReal ? this.estimate : this.read().catch(() => this.estimate);
  }

  /** Whether system hours have ended in every symbol. They never do on a day without any. */
  async isAfterHours(now: Instant): Promise<boolean> {
    const forHour = now.day * 24 + Math.floor(now.nanos / HOUR);
    if (this.#close?.forHour !== forHour) this.#close = { forHour, at: await this.#lastClose() };
    const { at } = this.#close;
    return at !== undefined && !isBefore(now, at);
  }

  async #lastClose(): Promise<Instant | undefined> {
    const listings = await this.#client.symbols();
    const oneOfEachCalendar = new Map(
      listings.map(({ calendar, rulebook, symbol }) => [JSON.stringify([calendar, rulebook]), symbol]),
    );
    let last: Instant | undefined;
    for (const symbol of oneOfEachCalendar.values()) {
      const { hours } = await this.#client.orderTypes(symbol);
      const close = hours === null ? undefined : instantOf(hours.systemClose);
      if (close !== undefined && (last === undefined || isBefore(last, close))) last = close;
    }
    return last;
  }
}
