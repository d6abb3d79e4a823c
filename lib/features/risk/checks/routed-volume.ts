import { randomBytes } from "node:crypto";
import type { Services } from "../../../core/services.ts";
import { type Instant, SECOND } from "../../../engine/time.ts";
import type { Shares } from "../../../engine/units.ts";

/** The shares that one process let through for routing, in one second of the venue's time. */
export type Tally = readonly [process: string, second: number, shares: Shares];

/** IM-6200-1(i). */
export const MAX_ROUTED_SHARES = 9_500_000;
const WINDOW_SECONDS = 5;
/** A process counts so many by itself, which spares ordinary routed orders a call to the store. */
const UNSHARED_SHARES = MAX_ROUTED_SHARES / 100;

function secondOf({ day, nanos }: Instant): number {
  return day * 86_400 + Math.floor(nanos / SECOND);
}

export function sharesOf(tallies: readonly Tally[]): Shares {
  return tallies.reduce((sum, [, , shares]) => sum + shares, 0);
}

/** What one process knows of the members' routed volume. */
export class RoutedVolume {
  private static readonly all = new WeakMap<Services, RoutedVolume>();
  private readonly process = randomBytes(6).toString("base64url");
  private readonly known = new Map<string, readonly Tally[]>();

  static of(services: Services): RoutedVolume {
    const volume = RoutedVolume.all.get(services) ?? new RoutedVolume();
    RoutedVolume.all.set(services, volume);
    return volume;
  }

  hasRouted(mpid: string): boolean {
    return this.known.has(mpid);
  }

  /** The last five seconds, from what it knows and what others have stored. A tally only grows, so the larger holds. */
  recent(mpid: string, at: Instant, stored: readonly Tally[] = []): Tally[] {
    const merged = new Map<string, Tally>();
    for (const tally of [...(this.known.get(mpid) ?? []), ...stored]) {
      const [process, second, shares] = tally;
      const key = `${process}/${second}`;
      if (second + WINDOW_SECONDS > secondOf(at) && shares > (merged.get(key)?.[2] ?? 0)) merged.set(key, tally);
    }
    return [...merged.values()];
  }

  plus(tallies: readonly Tally[], at: Instant, shares: Shares): Tally[] {
    const isOwn = ([process, second]: Tally) => process === this.process && second === secondOf(at);
    const own: Tally = [this.process, secondOf(at), sharesOf(tallies.filter(isOwn)) + shares];
    return [...tallies.filter((tally) => !isOwn(tally)), own];
  }

  learn(mpid: string, at: Instant, tallies: readonly Tally[]): void {
    this.known.set(mpid, this.recent(mpid, at, tallies));
  }

  /** False if the shares must be counted in the store. */
  countAlone(mpid: string, at: Instant, shares: Shares): boolean {
    if (shares === 0) return true;
    const recent = this.recent(mpid, at);
    if (sharesOf(recent) + shares > UNSHARED_SHARES) return false;
    this.learn(mpid, at, this.plus(recent, at, shares));
    return true;
  }
}
