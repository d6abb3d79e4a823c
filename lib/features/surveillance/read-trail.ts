import { entryAt } from "../../core/journal/command-events.ts";
import { readEntry, type Step, stepsOf } from "../../core/journal/entry.ts";
import { type EntryItem, type Position, positionBefore, START } from "../../core/journal/layout.ts";
import { itemAfter, itemsAfter } from "../../core/journal/read.ts";
import type { Services } from "../../core/services.ts";
import { sortable } from "../../core/store/table.ts";
import type { Audience } from "../../core/streaming/audience.ts";
import type { OrderKey } from "../../engine/commands.ts";
import type { EngineEvent } from "../../engine/events.ts";
import type { Day } from "../../engine/time.ts";
import { isWhole } from "../orders/views/order.ts";
import { ORDER_HISTORY, ORDER_PREFIXES, type OrderIdsByDay, orderIdsKey } from "../orders/views/rows.ts";
import { SavedFold } from "./saved-fold.ts";
import { addresses, commandLine, eventLine, type Followed, follow, type TrailLine, touches } from "./trail.ts";

export interface TrailQuery extends OrderKey {
  readonly symbol: string;
  /** The day of the order's entry. The latest order of this name, if not said. */
  readonly day?: Day;
  readonly audience: Audience;
  /** The lines to pass over. They are counted among those that the audience may see. */
  readonly after: number;
  readonly limit: number;
}

export interface TrailPage {
  readonly lines: TrailLine[];
  readonly next: number | null;
}

/** Where the journal holds a line: the position before its entry, and its place among that entry's steps or events. */
type Mark = readonly [number: number, lastSeq: number, of: "steps" | "events", place: number, isOwnerShown: boolean];

interface TrailState {
  readonly order: Followed;
  readonly marks: Mark[];
}

interface Content {
  readonly steps: readonly Step[];
  readonly events: readonly EngineEvent[];
}

/** `searching` if time ran out, and the next call goes on from there. Undefined if the journal has no such order. */
export async function readTrail(
  services: Services,
  query: TrailQuery,
  hasTime: () => boolean,
): Promise<TrailPage | "searching" | undefined> {
  const marks = await findMarks(services, query, hasTime);
  if (marks === undefined) return "searching";
  const { audience, after, limit } = query;
  const visible = audience.kind === "operator" ? marks : marks.filter(([, , , , isOwnerShown]) => isOwnerShown);
  if (visible.length === 0) return undefined;
  const lines: TrailLine[] = [];
  let entry: { readonly after: number; readonly content: Content } | undefined;
  for (const [number, lastSeq, of, place] of visible.slice(after, after + limit)) {
    if (entry?.after !== number) {
      if (entry !== undefined && !hasTime()) break;
      const item = await itemAfter(services, query.symbol, { number, lastSeq });
      entry = { after: number, content: await contentOf(services, item) };
    }
    lines.push(lineOf(audience, entry.content, of, place) as TrailLine);
  }
  return { lines, next: after + lines.length < visible.length ? after + lines.length : null };
}

function lineOf(audience: Audience, { steps, events }: Content, of: Mark[2], place: number): TrailLine | undefined {
  if (of === "steps") return commandLine(audience, (steps[place] as Step).command);
  return eventLine(audience, events[place] as EngineEvent);
}

async function contentOf(services: Services, item: EntryItem): Promise<Content> {
  const { outcomes, events } = await readEntry(services, item, "outcomes", "events");
  return { steps: stepsOf(outcomes), events };
}

/** A refused order is in no view, so it is sought from the journal's start. */
async function startOf(services: Services, query: TrailQuery): Promise<{ orderId: number | null; from: Position }> {
  const { symbol, mpid, clientOrderId, day } = query;
  const accepted = await ORDER_HISTORY.read(services, symbol, async (tree) => {
    const ids = await tree.get<OrderIdsByDay>(
      orderIdsKey(mpid, clientOrderId),
      (ids) => day === undefined || day in ids,
    );
    const orderId = ids && (day === undefined ? Math.max(...Object.values(ids)) : ids[day]);
    if (orderId === undefined) return undefined;
    const record = await tree.get(ORDER_PREFIXES.orders(mpid) + sortable(orderId), isWhole);
    return record && isWhole(record) ? { orderId, seq: record.acceptedSeq } : undefined;
  });
  const item = accepted && (await entryAt(services, symbol, accepted.seq));
  if (!accepted || !item) return { orderId: null, from: START };
  return { orderId: accepted.orderId, from: positionBefore(item) };
}

/** The search runs to the journal's end, as a trade can be broken long after its order is done. */
async function findMarks(services: Services, query: TrailQuery, hasTime: () => boolean): Promise<Mark[] | undefined> {
  const { symbol, mpid, clientOrderId, day } = query;
  const { orderId, from } = await startOf(services, query);
  const name = orderId ?? `refused#${day ?? ""}#${mpid}#${encodeURIComponent(clientOrderId)}`;
  const fold = new SavedFold<TrailState>(services, symbol, `trail#1#${name}`);
  const saved = await fold.read();
  const state = saved.state ?? { order: follow(query, orderId), marks: [] };
  const start = saved.state ? saved.cursor.entry : from;
  let [position, isWhole] = [start, true];
  for await (const item of itemsAfter(services, symbol, start)) {
    // Each call passes some events, so that the fold can be saved and the search ends at last.
    isWhole = position.lastSeq === start.lastSeq || hasTime();
    if (!isWhole) break;
    markEntry(state, position, await contentOf(services, item), orderId === null ? day : undefined);
    position = { number: item.number, lastSeq: item.lastSeq };
  }
  const cursor = { entry: position, seq: position.lastSeq };
  const isDue = fold.isDue({ ...cursor, seq: cursor.seq - (saved.state ? 0 : from.lastSeq) });
  if (!isWhole || isDue) await fold.save(cursor, state);
  return isWhole ? state.marks : undefined;
}

/** A step's events follow those of the step before: first what timers did, then its own. */
function markEntry({ order, marks }: TrailState, before: Position, content: Content, onlyDay?: Day): void {
  const owner = { kind: "member", mpid: order.mpid } as const;
  const mark = (of: Mark[2], place: number) =>
    marks.push([before.number, before.lastSeq, of, place, lineOf(owner, content, of, place) !== undefined]);
  let next = 0;
  const touching = (count: number): number[] => {
    const places: number[] = [];
    for (const end = next + count; next < end; next++) {
      if (touches(order, content.events[next] as EngineEvent)) places.push(next);
    }
    return places;
  };
  content.steps.forEach(({ command, timed, own }, step) => {
    const [byTimers, byCommand] = [touching(timed), touching(own)];
    if (onlyDay !== undefined && command.at.day !== onlyDay) return;
    for (const place of byTimers) mark("events", place);
    if (byCommand.length > 0 || addresses(order, command)) mark("steps", step);
    for (const place of byCommand) mark("events", place);
  });
}
