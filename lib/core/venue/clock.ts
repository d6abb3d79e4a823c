import { type Day, type Instant, isBefore } from "../../engine/time.ts";
import { formatInstant, fromEpochMillis, parseDay, toEpochMillis } from "../../protocol/eastern.ts";
import type { Services } from "../services.ts";
import { changeRecord, type RecordKind, readRecord, rereadRecord } from "./records.ts";

export type Clock =
  | { readonly kind: "real" }
  | { readonly kind: "manual"; readonly now: Instant }
  /** It showed `from` at the real time `sinceEpochMillis`, and runs `speed` times as fast as real time. */
  | { readonly kind: "scaled"; readonly speed: number; readonly from: Instant; readonly sinceEpochMillis: number };

/**
 * A running clock is cached, so in AWS other API instances may stamp orders by its old setting for one more second. A
 * manual clock is not cached, so that a move shows at once.
 */
const CLOCK: RecordKind<Clock> = { name: "clock", cacheMillis: (clock) => (clock.kind === "manual" ? 0 : 1_000) };
const NAME = "venue";

/** `setting` is `real`, `manual` or a speed such as `60x`. A real clock that begins elsewhere than now runs at 1x. */
export function newClock(setting: string, from: Instant | undefined, epochMillis: number): Clock {
  if (setting === "real" && from === undefined) return { kind: "real" };
  const start = from ?? fromEpochMillis(epochMillis);
  if (setting === "manual") return { kind: "manual", now: start };
  const speed = setting === "real" ? 1 : Number.parseFloat(setting);
  return { kind: "scaled", speed, from: start, sinceEpochMillis: epochMillis };
}

export function venueTime(clock: Clock, epochMillis: number): Instant {
  if (clock.kind === "real") return fromEpochMillis(epochMillis);
  if (clock.kind === "manual") return clock.now;
  return fromEpochMillis(toEpochMillis(clock.from) + (epochMillis - clock.sinceEpochMillis) * clock.speed);
}

/** The real time, in whole epoch milliseconds, by which the clock shows `at`. Null on a manual clock. */
export function realTime(clock: Clock, at: Instant): number | null {
  if (clock.kind === "manual") return null;
  if (clock.kind === "real") return Math.ceil(toEpochMillis(at));
  return Math.ceil(clock.sinceEpochMillis + (toEpochMillis(at) - toEpochMillis(clock.from)) / clock.speed);
}

/** A venue that has no clock yet runs on real time. */
export async function readClock(services: Services): Promise<Clock> {
  return (await readRecord(services, CLOCK, NAME)) ?? { kind: "real" };
}

/** Bypasses the cache, for a caller that computes a long wait from the result. */
export async function rereadClock(services: Services): Promise<Clock> {
  return (await rereadRecord(services, CLOCK, NAME)) ?? { kind: "real" };
}

export function speedOf(clock: Clock): number {
  return clock.kind === "scaled" ? clock.speed : clock.kind === "real" ? 1 : 0;
}

export async function venueNow(services: Services): Promise<Instant> {
  return venueTime(await readClock(services), services.epochMillis());
}

/** Gives a venue its first clock. One that has a clock keeps it. */
export async function startClock(services: Services, clock: Clock, by: string): Promise<void> {
  await changeRecord(services, CLOCK, NAME, { by, action: "clockSet", detail: { kind: clock.kind } }, (current) =>
    current === undefined ? clock : undefined,
  );
}

export async function setClock(services: Services, clock: Clock, by: string): Promise<void> {
  await changeRecord(services, CLOCK, NAME, { by, action: "clockSet", detail: { kind: clock.kind } }, () => clock);
}

/** Moves a manual clock forward, unless another request has already moved it further. */
export async function advanceClock(services: Services, to: Instant, by: string): Promise<void> {
  const change = { by, action: "clockMoved", detail: { to: formatInstant(to) } };
  await changeRecord(services, CLOCK, NAME, change, (current) =>
    current?.kind === "manual" && isBefore(current.now, to) ? { ...current, now: to } : undefined,
  );
}

export interface ClockChange {
  readonly to?: Instant;
  /** 0 makes the clock manual. */
  readonly speed?: number;
}

/** Moves a simulated clock forward, gives it a speed, or both. Its time never goes back. */
export async function adjustClock(services: Services, { to, speed }: ClockChange, by: string): Promise<Clock> {
  const detail = { ...(to && { to: formatInstant(to) }), ...(speed !== undefined && { speed }) };
  const change = { by, action: to ? "clockMoved" : "clockSet", detail };
  const { value } = await changeRecord(services, CLOCK, NAME, change, (current) => {
    if (current === undefined || current.kind === "real") return undefined;
    const sinceEpochMillis = services.epochMillis();
    const now = venueTime(current, sinceEpochMillis);
    const from = to && isBefore(now, to) ? to : now;
    const newSpeed = speed ?? speedOf(current);
    if (from === now && newSpeed === speedOf(current)) return undefined;
    return newSpeed === 0
      ? { kind: "manual" as const, now: from }
      : { kind: "scaled" as const, speed: newSpeed, from, sinceEpochMillis };
  });
  return value ?? { kind: "real" };
}

/** The day that a `date` parameter names, or else today by the venue's clock. */
export async function dayOrToday(services: Services, date = ""): Promise<Day> {
  return parseDay(date) ?? (await venueNow(services)).day;
}
