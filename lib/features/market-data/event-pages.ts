import { MAX_EVENT_BYTES } from "../../core/http/event-report.ts";
import { Problem } from "../../core/http/problem.ts";
import { type Call, millisLeft } from "../../core/http/route.ts";
import { followEntries } from "../../core/journal/read.ts";
import { type Key, sortable, Table } from "../../core/store/table.ts";
import { type Audience, isOwnedBy, type VisibleEvent, visibleEvent } from "../../core/streaming/audience.ts";
import { feedName } from "../../core/streaming/channels.ts";
import { positionBeforeMessage } from "../../core/streaming/feed-snapshots.ts";

/** The audience may see `count` of the symbol's events up to `seq`. */
interface Mark {
  readonly count: number;
  readonly seq: number;
}

type MarkItem = Key & Mark & { readonly format: 1 };

export interface EventsQuery {
  readonly symbol: string;
  readonly audience: Audience;
  /** Leaves out all but the events of this member's orders. */
  readonly reportsOf?: string;
  readonly after: number;
  readonly limit: number;
}

/** A reader that has passed so many events leaves a mark, so that the next need not count them again. */
const EVENTS_A_MARK = 200;

function partitionOf({ symbol, audience, reportsOf }: EventsQuery): string {
  if (reportsOf !== undefined) return `reportMark#${reportsOf}#${symbol}`;
  return `mark#${audience.kind === "member" ? audience.mpid : audience.kind}#${symbol}`;
}

async function markBefore({ services }: Call, query: EventsQuery): Promise<Mark> {
  if (query.audience.kind === "operator") return { count: query.after, seq: query.after };
  const range = { between: [sortable(0), sortable(query.after)], descending: true, limit: 1 } as const;
  const { items } = await new Table<MarkItem>(services, "venue").page({ pk: partitionOf(query), ...range });
  if (items[0] !== undefined || query.reportsOf === undefined) return items[0] ?? { count: 0, seq: 0 };
  return positionBeforeMessage(services, query.symbol, feedName("executions", query.reportsOf), query.after);
}

async function leaveMark({ services }: Call, query: EventsQuery, mark: Mark): Promise<void> {
  const key = { pk: partitionOf(query), sk: sortable(mark.count) };
  await new Table<MarkItem>(services, "venue").put({ ...key, format: 1, ...mark });
}

/**
 * A page of the events that the audience may see. They are numbered among themselves, since a gap in the journal's
 * own numbers would betray a hidden order. `next` is null once the journal has no more.
 */
export async function eventPage(
  call: Call,
  query: EventsQuery,
): Promise<{ events: VisibleEvent[]; next: number | null }> {
  const start = await markBefore(call, query);
  const events: VisibleEvent[] = [];
  let { count, seq } = start;
  let room = MAX_EVENT_BYTES;
  let ended = true;
  for await (const entry of followEntries(call.services, query.symbol, seq)) {
    for (const event of entry.events) {
      const isWanted = query.reportsOf === undefined || isOwnedBy(query.reportsOf, event);
      const visible = isWanted ? visibleEvent(query.audience, event) : undefined;
      if (visible !== undefined && count >= query.after) {
        room -= Buffer.byteLength(JSON.stringify(visible));
        ended = events.length < query.limit && (room >= 0 || events.length === 0);
        if (!ended) break;
        events.push(Object.assign(visible, { seq: count + 1 }));
      }
      if (visible !== undefined) count++;
      seq = event.seq;
      ended = millisLeft(call) > 0;
      if (!ended) break;
    }
    if (!ended) break;
  }
  if (query.audience.kind !== "operator" && seq - start.seq >= EVENTS_A_MARK) {
    await leaveMark(call, query, { count, seq });
  }
  if (ended || events.length > 0) return { events, next: ended ? null : count };
  const detail = "The journal is long, and is still being searched. The same request goes on from where this one ended";
  throw new Problem(503, "stillSearching", detail, { headers: { "retry-after": "0" } });
}
