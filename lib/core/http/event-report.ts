// Selects and truncates the events in a response, so that it fits Lambda's size limit.

import { z } from "zod";
import type { EngineEvent } from "../../engine/events.ts";
import { type MarketEvent, toMarketEvent } from "../../protocol/events.ts";
import { expected } from "../../protocol/fields.ts";
import { EVENT_TYPES, eventSchema } from "./schemas/events.ts";

/** A Lambda response holds at most 6 MB, which includes the escapes of the body's quotation marks. */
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

/** Collects the selected events as the operator sees them, until the response is full. */
export class EventReporter {
  /** Undefined for all. */
  private readonly selectedTypes: ReadonlySet<string> | undefined;
  private readonly included: MarketEvent[] = [];
  private readonly counts: Record<string, number> = {};
  private readonly omitted = new Map<string, EventReport["omitted"][number]>();
  private bytesLeft = MAX_EVENT_BYTES;

  constructor(choice: string) {
    this.selectedTypes = choice === "all" ? undefined : new Set(choice.split(","));
  }

  add(events: readonly EngineEvent[]): this {
    const { counts, omitted } = this;
    for (const event of events) {
      const { type, symbol, seq } = event;
      counts[type] = (counts[type] ?? 0) + 1;
      if (this.selectedTypes?.has(type) === false) continue;
      if (this.bytesLeft >= 0) {
        const marketEvent = toMarketEvent(event);
        this.bytesLeft -= Buffer.byteLength(JSON.stringify(marketEvent));
        if (this.bytesLeft >= 0) this.included.push(marketEvent);
      }
      if (this.bytesLeft < 0)
        omitted.set(symbol, { symbol, after: omitted.get(symbol)?.after ?? seq - 1, through: seq });
    }
    return this;
  }

  report(): EventReport {
    return { events: this.included, counts: this.counts, omitted: [...this.omitted.values()] };
  }
}

/** Lower than the operator's limit, because the response to a batch also holds its orders. */
const MAX_MEMBER_EVENT_BYTES = 3_000_000;
/** No event of a member's order reaches 2 KB, so this many fit without being measured. */
export const MAX_UNMEASURED_EVENTS = 1_500;

/** Returns a function that truncates a member's lists of events so that together they fit one response. */
export function eventTruncator(): <Event>(events: Event[]) => { events: Event[]; omittedEvents?: number } {
  let bytesLeft = MAX_MEMBER_EVENT_BYTES;
  return (events) => {
    const end = events.findIndex((event) => {
      bytesLeft -= Buffer.byteLength(JSON.stringify(event));
      return bytesLeft < 0;
    });
    return end < 0 ? { events } : { events: events.slice(0, end), omittedEvents: events.length - end };
  };
}
