// The stored legs. A leg is the part of an order that the engine has routed to one linked market.

import type { Services } from "../../core/services.ts";
import { IF_ABSENT, ifRevision, type Key, sortable, Table } from "../../core/store/table.ts";
import type { RoutedEvent } from "../../engine/events.ts";
import type { Shares } from "../../engine/units.ts";

export type LegId = Pick<RoutedEvent, "symbol" | "routeId">;

/** The router's record of one leg. */
export interface TrackedLeg {
  readonly routed: RoutedEvent;
  /** Written before each request is sent. If it is absent, the other market has certainly not received the order. */
  readonly sending?: { readonly clientOrderId: string; readonly attempts: number; readonly epochMillis: number };
  /** It is not to be sent, and is to be cancelled if it has been. */
  readonly isRecalled?: true;
  /** It is known not to have reached the other market's book. */
  readonly isVoid?: true;
  readonly cancelEpochMillis?: number;
  /** The executed shares that have been reported to the engine. Absent until the other market has answered. */
  readonly executed?: Shares;
  /** The final answer has been reported to the engine. */
  readonly isEnded?: true;
}

interface LegItem extends Key {
  readonly format: 1;
  readonly revision: number;
  readonly leg: TrackedLeg;
  readonly expiresAt?: number;
}

interface OpenItem extends Key, LegId {
  readonly format: 1;
}

/** An ended leg is kept, so that an event that is read again does not open it again. */
const RETENTION_SECONDS = 30 * 24 * 60 * 60;
const MAX_ATTEMPTS = 20;

function keyOf({ symbol, routeId }: LegId): Key {
  return { pk: `leg#${symbol}`, sk: sortable(routeId) };
}

function openKeyOf({ venue, symbol, routeId }: RoutedEvent): Key {
  return { pk: `openLeg#${venue}`, sk: `${symbol} ${sortable(routeId)}` };
}

/** Stores a new leg, and lists it as open. A leg that is already stored is not changed. */
export async function openLeg(services: Services, routed: RoutedEvent): Promise<void> {
  const { symbol, routeId } = routed;
  await new Table<OpenItem>(services, "venue").put({ ...openKeyOf(routed), format: 1, symbol, routeId });
  const item: LegItem = { ...keyOf(routed), format: 1, revision: 1, leg: { routed } };
  await new Table<LegItem>(services, "venue").put(item, IF_ABSENT);
}

export async function readLeg(services: Services, id: LegId): Promise<TrackedLeg | undefined> {
  return (await new Table<LegItem>(services, "venue").get(keyOf(id)))?.leg;
}

/** Applies the change that `decide` returns for the stored leg, and returns the result. Undefined if there is none. */
export async function changeLeg(
  services: Services,
  id: LegId,
  decide: (leg: TrackedLeg) => Partial<TrackedLeg> | undefined,
): Promise<TrackedLeg | undefined> {
  const table = new Table<LegItem>(services, "venue");
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const item = await table.get(keyOf(id));
    const change = item && decide(item.leg);
    if (item === undefined || change === undefined) return undefined;
    const leg = { ...item.leg, ...change };
    const expiresAt = leg.isEnded && Math.ceil(services.epochMillis() / 1000) + RETENTION_SECONDS;
    if (await table.put({ ...item, revision: item.revision + 1, leg, expiresAt }, ifRevision(item.revision)))
      return leg;
  }
  throw new Error(`Route ${id.routeId} of ${id.symbol} kept changing`);
}

/** Removes an ended leg from its link's list of open legs. */
export async function closeLeg(services: Services, { routed }: TrackedLeg): Promise<void> {
  await new Table(services, "venue").delete(openKeyOf(routed));
}

/** A link's open legs, by symbol and then oldest first. Pass the last one's `sk` as `after` for the next page. */
export async function readOpenLegs(
  services: Services,
  link: string,
  limit: number,
  after?: string,
): Promise<(LegId & Key)[]> {
  return (await new Table<OpenItem>(services, "venue").page({ pk: `openLeg#${link}`, limit, after })).items;
}
