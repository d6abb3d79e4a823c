import type { Services } from "../../core/services.ts";
import { IF_ABSENT, ifRevision, type Key, sortable, Table } from "../../core/store/table.ts";
import type { RoutedEvent } from "../../engine/events.ts";
import type { Shares } from "../../engine/units.ts";

export type LegName = Pick<RoutedEvent, "symbol" | "routeId">;

/** What the router knows of shares that the engine has routed to a linked market. */
export interface Leg {
  readonly routed: RoutedEvent;
  /** Written before each request leaves, so without it the other market has surely not had the order. */
  readonly sending?: { readonly clientOrderId: string; readonly attempts: number; readonly epochMillis: number };
  /** It is not to be sent, and is to be cancelled if it has been. */
  readonly isRecalled?: true;
  /** It is known not to have reached the other market's book. */
  readonly isVoid?: true;
  readonly cancelEpochMillis?: number;
  /** The shares that the engine has been told of. Absent until the other market has answered. */
  readonly executed?: Shares;
  /** The engine has been told the final answer. */
  readonly isEnded?: true;
}

interface LegItem extends Key {
  readonly format: 1;
  readonly revision: number;
  readonly leg: Leg;
  readonly expiresAt?: number;
}

interface OpenItem extends Key, LegName {
  readonly format: 1;
}

/** An ended leg is kept, so that an event that is read again does not open it again. */
const KEPT_SECONDS = 30 * 24 * 60 * 60;
const MAX_ATTEMPTS = 20;

function keyOf({ symbol, routeId }: LegName): Key {
  return { pk: `leg#${symbol}`, sk: sortable(routeId) };
}

function openKeyOf({ venue, symbol, routeId }: RoutedEvent): Key {
  return { pk: `openLeg#${venue}`, sk: `${symbol} ${sortable(routeId)}` };
}

/** Does nothing to a leg that is known. */
export async function openLeg(services: Services, routed: RoutedEvent): Promise<void> {
  const { symbol, routeId } = routed;
  await new Table<OpenItem>(services, "venue").put({ ...openKeyOf(routed), format: 1, symbol, routeId });
  const item: LegItem = { ...keyOf(routed), format: 1, revision: 1, leg: { routed } };
  await new Table<LegItem>(services, "venue").put(item, IF_ABSENT);
}

export async function readLeg(services: Services, name: LegName): Promise<Leg | undefined> {
  return (await new Table<LegItem>(services, "venue").get(keyOf(name)))?.leg;
}

/** Makes the change that `decide` asks of the leg as it stands, and gives the result. Undefined if it asks for none. */
export async function changeLeg(
  services: Services,
  name: LegName,
  decide: (leg: Leg) => Partial<Leg> | undefined,
): Promise<Leg | undefined> {
  const table = new Table<LegItem>(services, "venue");
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const item = await table.get(keyOf(name));
    const change = item && decide(item.leg);
    if (item === undefined || change === undefined) return undefined;
    const leg = { ...item.leg, ...change };
    const expiresAt = leg.isEnded && Math.ceil(services.epochMillis() / 1000) + KEPT_SECONDS;
    if (await table.put({ ...item, revision: item.revision + 1, leg, expiresAt }, ifRevision(item.revision)))
      return leg;
  }
  throw new Error(`Route ${name.routeId} of ${name.symbol} kept changing`);
}

/** Takes an ended leg off its link's list. */
export async function closeLeg(services: Services, { routed }: Leg): Promise<void> {
  await new Table(services, "venue").delete(openKeyOf(routed));
}

/** A link's open legs, by symbol and then oldest first. `sk` is the `after` of those that follow. */
export async function openLegs(
  services: Services,
  link: string,
  limit: number,
  after?: string,
): Promise<(LegName & Key)[]> {
  return (await new Table<OpenItem>(services, "venue").page({ pk: `openLeg#${link}`, limit, after })).items;
}
