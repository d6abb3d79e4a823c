// Caches where each symbol's journal recently ended, which is where a sender starts polling for its answer.

import type { Position } from "../journal/layout.ts";
import { headOf } from "../journal/read.ts";
import type { Services } from "../services.ts";

/** Any earlier position is correct, but an old one makes the sender read everything that was written since. */
const TTL_MILLIS = 1_000;

/** Positions by symbol. They all expire together, which bounds both their age and their number. */
const caches = new WeakMap<Services, { readonly since: number; readonly positions: Map<string, Position> }>();

/** A position that the journal has reached. It saves a busy sender one call for each request. */
export async function recentPosition(services: Services, symbol: string): Promise<Position> {
  return (services.soleWriter ? undefined : freshPositions(services).get(symbol)) ?? headOf(services, symbol);
}

export function cachePosition(services: Services, symbol: string, position: Position): void {
  if (services.soleWriter) return;
  const positions = freshPositions(services);
  if (position.number > (positions.get(symbol)?.number ?? 0)) positions.set(symbol, position);
}

function freshPositions(services: Services): Map<string, Position> {
  const now = services.epochMillis();
  const cache = caches.get(services);
  if (cache && Math.abs(now - cache.since) < TTL_MILLIS) return cache.positions;
  const positions = new Map<string, Position>();
  caches.set(services, { since: now, positions });
  return positions;
}
