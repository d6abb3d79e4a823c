import { z } from "zod";
import type { EngineEvent } from "../../engine/events.ts";
import { type MarketEvent, toMarketEvent } from "../../protocol/events.ts";
import { expected } from "../../protocol/fields.ts";
import { EVENT_TYPES, eventSchema } from "./schemas/events.ts";

/** Lambda answers with 6 MB at most, and the body's quotation marks are escaped within that. */
export const MAX_EVENT_BYTES = 4_500_000;

const choice = expected(`all, none, or event types with commas between them (${EVENT_TYPES.join(", ")})`);
export const reportQuery = z.strictObject({
  events: z
    .string(choice)
    .refine((text) => /^(all|none)$/.test(text) || text.split(",").every((type) => EVENT_TYPES.includes(type)), choice)
    .default("all")
    .describe("Which events to answer with: `all`, `none`, or types with commas between them"),
});

export const reportFields = {
  events: z.array(eventSchema),
  counts: z.record(z.string(), z.int()).describe("How many events of each type there were, answered or not"),
  omitted: z
    .array(z.object({ symbol: z.string(), after: z.int(), through: z.int() }))
    .describe("The ranges of `seq` that did not fit the answer. The symbol's events route has them"),
};

export interface EventReport {
  readonly events: MarketEvent[];
  readonly counts: Record<string, number>;
  readonly omitted: { symbol: string; after: number; through: number }[];
}

/** The operator's view of the chosen events, as many as fit an answer. */
export class EventReporter {
  /** Undefined for all. */
  private readonly chosen: ReadonlySet<string> | undefined;
  private readonly shown: MarketEvent[] = [];
  private readonly counts: Record<string, number> = {};
  private readonly omitted = new Map<string, EventReport["omitted"][number]>();
  private room = MAX_EVENT_BYTES;

  constructor(choice: string) {
    this.chosen = choice === "all" ? undefined : new Set(choice.split(","));
  }

  add(events: readonly EngineEvent[]): this {
    const { counts, omitted } = this;
    for (const event of events) {
      const { type, symbol, seq } = event;
      counts[type] = (counts[type] ?? 0) + 1;
      if (this.chosen?.has(type) === false) continue;
      if (this.room >= 0) {
        const written = toMarketEvent(event);
        this.room -= Buffer.byteLength(JSON.stringify(written));
        if (this.room >= 0) this.shown.push(written);
      }
      if (this.room < 0) omitted.set(symbol, { symbol, after: omitted.get(symbol)?.after ?? seq - 1, through: seq });
    }
    return this;
  }

  report(): EventReport {
    return { events: this.shown, counts: this.counts, omitted: [...this.omitted.values()] };
  }
}

/** A batch's orders need room as well. */
const MAX_MEMBER_EVENT_BYTES = 3_000_000;
/** No event of a member's order reaches 2 KB, so this many fit without being measured. */
export const EVENTS_THAT_SURELY_FIT = 1_500;

/** Gives a function that cuts a member's lists of events so that together they fit one answer. */
export function eventTruncator(): <Event>(events: Event[]) => { events: Event[]; omittedEvents?: number } {
  let room = MAX_MEMBER_EVENT_BYTES;
  return (events) => {
    const end = events.findIndex((event) => {
      room -= Buffer.byteLength(JSON.stringify(event));
      return room < 0;
    });
    return end < 0 ? { events } : { events: events.slice(0, end), omittedEvents: events.length - end };
  };
}
