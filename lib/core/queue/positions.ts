import type { Position } from "../journal/layout.ts";
import { headOf } from "../journal/read.ts";
import type { Services } from "../services.ts";

/** Any earlier position is correct, but an old one makes its holder read all that was written since. */
const FRESH_MILLIS = 1_000;

/** By symbol. They are dropped together, which bounds both their age and their number. */
const noted = new WeakMap<Services, { readonly since: number; readonly positions: Map<string, Position> }>();

/** A position that the journal has reached. It saves a busy sender one call for each request. */
export async function recentPosition(services: Services, symbol: string): Promise<Position> {
  return (services.soleWriter ? undefined : freshPositions(services).get(symbol)) ?? headOf(services, symbol);
}

export function notePosition(services: Services, symbol: string, position: Position): void {
  if (services.soleWriter) return;
  const positions = freshPositions(services);
  if (position.number > (positions.get(symbol)?.number ?? 0)) positions.set(symbol, position);
}

function freshPositions(services: Services): Map<string, Position> {
  const now = services.epochMillis();
  const known = noted.get(services);
  if (known && Math.abs(now - known.since) < FRESH_MILLIS) return known.positions;
  const positions = new Map<string, Position>();
  noted.set(services, { since: now, positions });
  return positions;
}
