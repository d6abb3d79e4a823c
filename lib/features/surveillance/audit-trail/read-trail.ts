// Searches a symbol's journal for the commands and events of one order.

import { entryAt } from "../../../core/journal/command-events.ts";
import { type CommandStep, commandStepsOf, readEntry } from "../../../core/journal/entry.ts";
import { type EntryItem, type Position, positionBefore, START } from "../../../core/journal/layout.ts";
import { itemAfter, itemsAfter } from "../../../core/journal/read.ts";
import type { Services } from "../../../core/services.ts";
import { sortable } from "../../../core/store/table.ts";
import type { Audience } from "../../../core/streaming/audience.ts";
import type { OrderKey } from "../../../engine/commands.ts";
import type { EngineEvent } from "../../../engine/events.ts";
import type { Day } from "../../../engine/time.ts";
import { isOrderRecord } from "../../orders/views/order.ts";
import { ORDER_HISTORY, ORDER_PREFIXES, type OrderIdsByDay, orderIdsKey } from "../../orders/views/rows.ts";
import { SavedState } from "../saved-state.ts";
import {
  concernsOrder,
  isAddressedTo,
  lineOfCommand,
  lineOfEvent,
  type TrackedOrder,
  type TrailLine,
  trackOrder,
} from "./trail.ts";

export interface TrailQuery extends OrderKey {
  readonly symbol: string;
  /** The day of the order's entry. If absent, the latest order with this id is meant. */
  readonly day?: Day;
  readonly audience: Audience;
  /** The number of lines to skip, counted among those that the audience may see. */
  readonly after: number;
  readonly limit: number;
}

export interface TrailPage {
  readonly lines: TrailLine[];
  readonly next: number | null;
}

/** Where the journal holds a line: the position before its entry, and its index in that entry's steps or events. */
type LineLocation = readonly [
  number: number,
  lastSeq: number,
  list: "steps" | "events",
  index: number,
  isVisibleToOwner: boolean,
];

interface TrailState {
  readonly order: TrackedOrder;
  /** The lines that have been found so far. */
  readonly marks: LineLocation[];
}

interface EntryContent {
  readonly steps: readonly CommandStep[];
  readonly events: readonly EngineEvent[];
}

/** Returns `searching` if time ran out, and the next call continues. Undefined if the journal has no such order. */
export async function readTrail(
  services: Services,
  query: TrailQuery,
  hasTime: () => boolean,
): Promise<TrailPage | "searching" | undefined> {
  const locations = await findLocations(services, query, hasTime);
  if (locations === undefined) return "searching";
  const { audience, after, limit } = query;
  const visible =
    audience.kind === "operator" ? locations : locations.filter(([, , , , isVisibleToOwner]) => isVisibleToOwner);
  if (visible.length === 0) return undefined;
  const lines: TrailLine[] = [];
  let entry: { readonly after: number; readonly content: EntryContent } | undefined;
  for (const [number, lastSeq, list, index] of visible.slice(after, after + limit)) {
    if (entry?.after !== number) {
      if (entry !== undefined && !hasTime()) break;
      const item = await itemAfter(services, query.symbol, { number, lastSeq });
      entry = { after: number, content: await readContent(services, item) };
    }
    lines.push(lineOf(audience, entry.content, list, index) as TrailLine);
  }
  return { lines, next: after + lines.length < visible.length ? after + lines.length : null };
}

function lineOf(
  audience: Audience,
  { steps, events }: EntryContent,
  list: LineLocation[2],
  index: number,
): TrailLine | undefined {
  if (list === "steps") return lineOfCommand(audience, (steps[index] as CommandStep).command);
  return lineOfEvent(audience, events[index] as EngineEvent);
}

async function readContent(services: Services, item: EntryItem): Promise<EntryContent> {
  const { outcomes, events } = await readEntry(services, item, "outcomes", "events");
  return { steps: commandStepsOf(outcomes), events };
}

/** Where the search starts. A refused order is in no view, so its search starts at the beginning of the journal. */
async function findSearchStart(
  services: Services,
  query: TrailQuery,
): Promise<{ orderId: number | null; from: Position }> {
  const { symbol, mpid, clientOrderId, day } = query;
  const accepted = await ORDER_HISTORY.read(services, symbol, async (tree) => {
    const ids = await tree.get<OrderIdsByDay>(
      orderIdsKey(mpid, clientOrderId),
      (ids) => day === undefined || day in ids,
    );
    const orderId = ids && (day === undefined ? Math.max(...Object.values(ids)) : ids[day]);
    if (orderId === undefined) return undefined;
    const record = await tree.get(ORDER_PREFIXES.orders(mpid) + sortable(orderId), isOrderRecord);
    return record && isOrderRecord(record) ? { orderId, seq: record.acceptedSeq } : undefined;
  });
  const item = accepted && (await entryAt(services, symbol, accepted.seq));
  if (!accepted || !item) return { orderId: null, from: START };
  return { orderId: accepted.orderId, from: positionBefore(item) };
}

/** The search runs to the journal's end, as a trade can be broken long after its order is done. */
async function findLocations(
  services: Services,
  query: TrailQuery,
  hasTime: () => boolean,
): Promise<LineLocation[] | undefined> {
  const { symbol, mpid, clientOrderId, day } = query;
  const { orderId, from } = await findSearchStart(services, query);
  const name = orderId ?? `refused#${day ?? ""}#${mpid}#${encodeURIComponent(clientOrderId)}`;
  const savedState = new SavedState<TrailState>(services, symbol, `trail#1#${name}`);
  const saved = await savedState.read();
  const state = saved.state ?? { order: trackOrder(query, orderId), marks: [] };
  const start = saved.state ? saved.cursor.entry : from;
  let [position, isComplete] = [start, true];
  for await (const item of itemsAfter(services, symbol, start)) {
    // Each call reads at least some events, so that there is progress to save and the search eventually ends.
    isComplete = position.lastSeq === start.lastSeq || hasTime();
    if (!isComplete) break;
    locateLines(state, position, await readContent(services, item), orderId === null ? day : undefined);
    position = { number: item.number, lastSeq: item.lastSeq };
  }
  const cursor = { entry: position, seq: position.lastSeq };
  const isDue = savedState.isDue({ ...cursor, seq: cursor.seq - (saved.state ? 0 : from.lastSeq) });
  if (!isComplete || isDue) await savedState.save(cursor, state);
  return isComplete ? state.marks : undefined;
}

/** Adds the order's lines in one entry. Each step's events are those of the timers first, and then the command's. */
function locateLines(
  { order, marks: locations }: TrailState,
  before: Position,
  content: EntryContent,
  onlyDay?: Day,
): void {
  const owner = { kind: "member", mpid: order.mpid } as const;
  const addLocation = (list: LineLocation[2], index: number) =>
    locations.push([before.number, before.lastSeq, list, index, lineOf(owner, content, list, index) !== undefined]);
  let next = 0;
  const takeOwnEvents = (count: number): number[] => {
    const indexes: number[] = [];
    for (const end = next + count; next < end; next++) {
      if (concernsOrder(order, content.events[next] as EngineEvent)) indexes.push(next);
    }
    return indexes;
  };
  content.steps.forEach(({ command, timed, own }, step) => {
    const [byTimers, byCommand] = [takeOwnEvents(timed), takeOwnEvents(own)];
    if (onlyDay !== undefined && command.at.day !== onlyDay) return;
    for (const index of byTimers) addLocation("events", index);
    if (byCommand.length > 0 || isAddressedTo(order, command)) addLocation("steps", step);
    for (const index of byCommand) addLocation("events", index);
  });
}
