// Decides which commands and events belong to an order's audit trail, and who may see them.

import { type Audience, type VisibleEvent, visibleEvent } from "../../../core/streaming/audience.ts";
import type { EngineCommand, OrderKey } from "../../../engine/commands.ts";
import type { EngineEvent } from "../../../engine/events.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { formatUnits } from "../../../protocol/events.ts";

/** An order, with the ids by which later events refer to it. */
export interface TrackedOrder extends OrderKey {
  /** Null for an order that was refused, and so has only its `clientOrderId`. */
  readonly orderId: number | null;
  /** True from its acceptance until a later order reuses its `clientOrderId`. */
  holdsName: boolean;
  readonly displayIds: number[];
  readonly routeIds: number[];
  readonly tradeIds: number[];
}

export function trackOrder({ mpid, clientOrderId }: OrderKey, orderId: number | null): TrackedOrder {
  return { mpid, clientOrderId, orderId, holdsName: orderId === null, displayIds: [], routeIds: [], tradeIds: [] };
}

function hasName(order: TrackedOrder, named: object): boolean {
  const { mpid, clientOrderId } = named as Partial<OrderKey>;
  return mpid === order.mpid && clientOrderId === order.clientOrderId;
}

/** Whether the event is about the order. Call it for every event in sequence, because it records their ids. */
export function concernsOrder(order: TrackedOrder, event: EngineEvent): boolean {
  switch (event.type) {
    case "accepted":
      if (hasName(order, event)) order.holdsName = event.orderId === order.orderId;
      return event.orderId === order.orderId;
    case "rejected":
      return order.holdsName && hasName(order, event);
    case "trade": {
      const isParty = event.buy.orderId === order.orderId || event.sell.orderId === order.orderId;
      if (isParty) order.tradeIds.push(event.tradeId);
      return isParty;
    }
    case "tradeBroken":
      return order.tradeIds.includes(event.tradeId);
    case "undisplayed":
      return order.displayIds.includes(event.displayId);
    default:
      if (!("orderId" in event) || event.orderId !== order.orderId) return false;
      if (event.type === "displayed") order.displayIds.push(event.displayId);
      if (event.type === "routed") order.routeIds.push(event.routeId);
      return true;
  }
}

/** Whether the command is addressed to the order, even if it had no effect. Call it after the command's events. */
export function isAddressedTo(order: TrackedOrder, command: EngineCommand): boolean {
  if (command.type === "routeReport") return order.routeIds.includes(command.routeId);
  return order.holdsName && hasName(order, command);
}

type TrailCommand = { readonly type: EngineCommand["type"]; readonly time: string } & Readonly<Record<string, unknown>>;

/** A command comes before the events that it caused. */
export type TrailLine = { readonly command: TrailCommand } | { readonly event: VisibleEvent };

const MEMBER_COMMANDS: readonly EngineCommand["type"][] = [
  "order",
  "cancel",
  "replace",
  "tradeNow",
  "quote",
  "cancelAll",
];

/** Rule 4760: a member sees the commands in its own name, and never the one that it traded with. */
export function lineOfCommand(audience: Audience, command: EngineCommand): TrailLine | undefined {
  const isOwn = audience.kind === "member" && "mpid" in command && command.mpid === audience.mpid;
  if (audience.kind !== "operator" && !(isOwn && MEMBER_COMMANDS.includes(command.type))) return undefined;
  const { type, at, attributes, ...terms } = { attributes: undefined, ...command };
  return { command: { type, time: formatInstant(at), ...formatUnits({ ...terms, ...attributes }) } };
}

export function lineOfEvent(audience: Audience, event: EngineEvent): TrailLine | undefined {
  const visible = visibleEvent(audience, event);
  return visible && { event: visible };
}
