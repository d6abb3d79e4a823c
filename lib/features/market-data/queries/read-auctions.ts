import { isDeepStrictEqual } from "node:util";
import { takeFirst } from "../../../core/projections/history.ts";
import type { Services } from "../../../core/services.ts";
import { PUBLIC, type VisibleEvent, visibleEvents } from "../../../core/streaming/audience.ts";
import type { CrossEvent, ImbalanceEvent } from "../../../engine/events.ts";
import type { Day } from "../../../engine/time.ts";
import { MARKET_PREFIXES } from "../views/row-keys.ts";
import { MARKET_HISTORY } from "../views/rows.ts";

const MAX_INDICATORS = 5_000;

/** A day's imbalance indicators and crosses, oldest first. */
export function readAuctions(
  services: Services,
  symbol: string,
  day: Day,
): Promise<Record<"imbalances" | "crosses", VisibleEvent[]>> {
  return MARKET_HISTORY.read(services, symbol, async (tree) => {
    const indicators = await takeFirst(tree.scan<ImbalanceEvent>(MARKET_PREFIXES.auctions("imbalance", day)), Infinity);
    const crosses = await takeFirst(tree.scan<CrossEvent>(MARKET_PREFIXES.auctions("cross", day)), Infinity);
    return { imbalances: visibleEvents(PUBLIC, thinOut(indicators)), crosses: visibleEvents(PUBLIC, crosses) };
  });
}

/**
 * Keeps only the first and last of each run of equal indicators. If too many remain, it samples them at even steps, and
 * always keeps the latest.
 */
function thinOut(all: readonly ImbalanceEvent[]): ImbalanceEvent[] {
  const ends = all.filter(
    (indicator, index) => !isRepeat(indicator, all[index - 1]) || !isRepeat(indicator, all[index + 1]),
  );
  const step = Math.ceil(ends.length / MAX_INDICATORS);
  return ends.filter((_, index) => (ends.length - 1 - index) % step === 0);
}

function isRepeat(indicator: ImbalanceEvent, other: ImbalanceEvent | undefined): boolean {
  return other !== undefined && isDeepStrictEqual(indicator, { ...other, seq: indicator.seq, at: indicator.at });
}
