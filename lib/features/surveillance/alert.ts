import type { EngineEvent } from "../../engine/events.ts";
import type { Instant } from "../../engine/time.ts";
import { formatInstant } from "../../protocol/eastern.ts";
import { type MarketEvent, toMarketEvent } from "../../protocol/events.ts";

export const ALERT_KINDS = ["layering", "spreadNarrowing", "selfTrade", "unusualPrice", "unusualVolume"] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

/** The firm of each MPID that shares one with another. */
export type Firms = ReadonlyMap<string, string>;

/** The party behind an MPID: its firm, or else the MPID itself. No MPID has a space, so the two cannot be confused. */
export function partyOf(firms: Firms, mpid: string): string {
  return firms.has(mpid) ? `firm ${firms.get(mpid)}` : mpid;
}

/** What a detector saw. */
export interface Finding {
  readonly kind: AlertKind;
  readonly rule: string | null;
  /** The MPIDs whose conduct it is, all of one party. Empty for an alert about the market. */
  readonly mpids: readonly string[];
  readonly summary: string;
  readonly events: readonly EngineEvent[];
}

export interface Alert extends Finding {
  readonly symbol: string;
  /** Counts from 1 in each symbol. */
  readonly alertId: number;
  readonly at: Instant;
  readonly firm: string | null;
  /** Counts the day's alerts of this kind, for this party and symbol. */
  readonly occurrence: number;
  readonly frequent: boolean;
}

export interface AlertView extends Omit<Alert, "at" | "events"> {
  readonly time: string;
}

export interface AlertWithEvents extends AlertView {
  readonly events: readonly MarketEvent[];
}

export function alertView({ at, events: _, ...rest }: Alert): AlertView {
  return { ...rest, time: formatInstant(at) };
}

export function alertWithEvents(alert: Alert): AlertWithEvents {
  return { ...alertView(alert), events: alert.events.map(toMarketEvent) };
}
