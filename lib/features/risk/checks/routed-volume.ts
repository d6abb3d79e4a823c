import { randomBytes } from "node:crypto";
import type { Services } from "../../../core/services.ts";
import { type Instant, SECOND } from "../../../engine/time.ts";
import type { Shares } from "../../../engine/units.ts";

/** The shares that one process admitted for routing in one second of the venue's time. */
export type RoutedTally = readonly [process: string, second: number, shares: Shares];

/** IM-6200-1(i). */
export const MAX_ROUTED_SHARES = 9_500_000;
const WINDOW_SECONDS = 5;
/** A process counts up to this many shares in memory, which spares ordinary routed orders a call to the store. */
const MAX_SHARES_IN_MEMORY = MAX_ROUTED_SHARES / 100;

function secondOf({ day, nanos }: Instant): number {
  return day * 86_400 + Math.floor(nanos / SECOND);
}

export function talliedShares(tallies: readonly RoutedTally[]): Shares {
  return tallies.reduce((sum, [, , shares]) => sum + shares, 0);
}

/** What one process knows of the members' routed volume. */
export class RoutedVolumeCounter {
  private static readonly all = new WeakMap<Services, RoutedVolumeCounter>();
  private readonly process = randomBytes(6).toString("base64url");
  private readonly talliesByMpid = new Map<string, readonly RoutedTally[]>();

  static of(services: Services): RoutedVolumeCounter {
    const volume = RoutedVolumeCounter.all.get(services) ?? new RoutedVolumeCounter();
    RoutedVolumeCounter.all.set(services, volume);
    return volume;
  }

  /** For a member without settings, a process counts no replaces until it has seen a routable order. */
  hasRouted(mpid: string): boolean {
    return this.talliesByMpid.has(mpid);
  }

  /** The tallies of the last five seconds, from memory and from the store. A tally only grows, so the larger wins. */
  recent(mpid: string, at: Instant, stored: readonly RoutedTally[] = []): RoutedTally[] {
    const merged = new Map<string, RoutedTally>();
    for (const tally of [...(this.talliesByMpid.get(mpid) ?? []), ...stored]) {
      const [process, second, shares] = tally;
      const key = `${process}/${second}`;
      if (second + WINDOW_SECONDS > secondOf(at) && shares > (merged.get(key)?.[2] ?? 0)) merged.set(key, tally);
    }
    return [...merged.values()];
  }

  addOwnShares(tallies: readonly RoutedTally[], at: Instant, shares: Shares): RoutedTally[] {
    const isOwn = ([process, second]: RoutedTally) => process === this.process && second === secondOf(at);
    const own: RoutedTally = [this.process, secondOf(at), talliedShares(tallies.filter(isOwn)) + shares];
    return [...tallies.filter((tally) => !isOwn(tally)), own];
  }

  remember(mpid: string, at: Instant, tallies: readonly RoutedTally[]): void {
    this.talliesByMpid.set(mpid, this.recent(mpid, at, tallies));
  }

  /** Counts the shares in memory. Returns false if they are too many, and must be counted in the store. */
  countInMemory(mpid: string, at: Instant, shares: Shares): boolean {
    if (shares === 0) return true;
    const recent = this.recent(mpid, at);
    if (talliedShares(recent) + shares > MAX_SHARES_IN_MEMORY) return false;
    this.remember(mpid, at, this.addOwnShares(recent, at, shares));
    return true;
  }
}
