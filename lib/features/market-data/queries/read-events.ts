import { MAX_EVENT_BYTES } from "../../../core/http/event-report.ts";
import { Problem } from "../../../core/http/problem.ts";
import { type Call, millisLeft } from "../../../core/http/route.ts";
import { followEntries } from "../../../core/journal/read.ts";
import { type Key, sortable, Table } from "../../../core/store/table.ts";
import { type Audience, isOwnedBy, type VisibleEvent, visibleEvent } from "../../../core/streaming/audience.ts";
import { feedName } from "../../../core/streaming/channels.ts";
import { positionBeforeMessage } from "../../../core/streaming/feed-snapshots.ts";

/** A position in both numberings: of the symbol's events up to `seq`, the audience may see `count`. */
interface Bookmark {
  readonly count: number;
  readonly seq: number;
}

type BookmarkItem = Key & Bookmark & { readonly format: 1 };

export interface EventsQuery {
  readonly symbol: string;
  readonly audience: Audience;
  /** Leaves out all but the events of this member's orders. */
  readonly reportsOf?: string;
  readonly after: number;
  readonly limit: number;
}

/** A request that scans this many events stores a bookmark, so that later requests need not count them again. */
const MIN_EVENTS_PER_BOOKMARK = 200;

function partitionOf({ symbol, audience, reportsOf }: EventsQuery): string {
  if (reportsOf !== undefined) return `reportMark#${reportsOf}#${symbol}`;
  return `mark#${audience.kind === "member" ? audience.mpid : audience.kind}#${symbol}`;
}

async function findBookmark({ services }: Call, query: EventsQuery): Promise<Bookmark> {
  if (query.audience.kind === "operator") return { count: query.after, seq: query.after };
  const range = { between: [sortable(0), sortable(query.after)], descending: true, limit: 1 } as const;
  const { items } = await new Table<BookmarkItem>(services, "venue").page({ pk: partitionOf(query), ...range });
  if (items[0] !== undefined || query.reportsOf === undefined) return items[0] ?? { count: 0, seq: 0 };
  return positionBeforeMessage(services, query.symbol, feedName("executions", query.reportsOf), query.after);
}

async function saveBookmark({ services }: Call, query: EventsQuery, bookmark: Bookmark): Promise<void> {
  const key = { pk: partitionOf(query), sk: sortable(bookmark.count) };
  await new Table<BookmarkItem>(services, "venue").put({ ...key, format: 1, ...bookmark });
}

/**
 * A page of the events that the audience may see. They get their own consecutive numbers, because a gap in the
 * journal's numbers would reveal a hidden order. `next` is null at the end of the journal.
 */
export async function readEventPage(
  call: Call,
  query: EventsQuery,
): Promise<{ events: VisibleEvent[]; next: number | null }> {
  const start = await findBookmark(call, query);
  const events: VisibleEvent[] = [];
  let { count, seq } = start;
  let bytesLeft = MAX_EVENT_BYTES;
  let isComplete = true;
  for await (const entry of followEntries(call.services, query.symbol, seq)) {
    for (const event of entry.events) {
      const isWanted = query.reportsOf === undefined || isOwnedBy(query.reportsOf, event);
      const visible = isWanted ? visibleEvent(query.audience, event) : undefined;
      if (visible !== undefined && count >= query.after) {
        bytesLeft -= Buffer.byteLength(JSON.stringify(visible));
        isComplete = events.length < query.limit && (bytesLeft >= 0 || events.length === 0);
        if (!isComplete) break;
        events.push(Object.assign(visible, { seq: count + 1 }));
      }
      if (visible !== undefined) count++;
      seq = event.seq;
      isComplete = millisLeft(call) > 0;
      if (!isComplete) break;
    }
    if (!isComplete) break;
  }
  if (query.audience.kind !== "operator" && seq - start.seq >= MIN_EVENTS_PER_BOOKMARK) {
    await saveBookmark(call, query, { count, seq });
  }
  if (isComplete || events.length > 0) return { events, next: isComplete ? null : count };
  const detail = "The journal is long, and is still being searched. The same request goes on from where this one ended";
  throw new Problem(503, "stillSearching", detail, { headers: { "retry-after": "0" } });
}
