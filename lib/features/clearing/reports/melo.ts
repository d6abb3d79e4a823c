// The weekly and monthly statistics of Midpoint Extended Life Orders (M-ELO), which are published after a delay.

import { mapConcurrently } from "../../../core/platform/concurrency.ts";
import { type Day, dateOf, dayOf, formatDay, weekdayOf } from "../../../engine/time.ts";
import { READS_AT_ONCE, tradedSymbols } from "../accounts.ts";
import { BLOCK_CATEGORIES } from "../blocks.ts";
import { type LedgerReader, readLedger, rowsOfDays } from "../ledger/ledger.ts";
import { type MeloCount, PREFIXES } from "../ledger/rows.ts";
import type { MeloMonth, MeloWeek } from "../types.ts";

const WEEK = 7;
/** Rule 4702(b)(14): by the symbol's tier, from the end of the week. */
const DELAY = { 1: 2 * WEEK, 2: 4 * WEEK } as const;

async function readCounts(reader: LedgerReader, first: Day, last: Day) {
  return mapConcurrently(await tradedSymbols(reader.services), READS_AT_ONCE, (symbol) =>
    readLedger(reader, symbol, async (ledger) => ({
      symbol,
      tier: ledger.tier,
      counts: await rowsOfDays<MeloCount>(ledger, PREFIXES.melo, first, last),
    })),
  );
}

function totalOf(counts: readonly MeloCount[], category: MeloCount["category"]): { trades: number; shares: number } {
  const sum = (figure: "trades" | "shares") =>
    counts.reduce((total, count) => total + (count.category === category ? count[figure] : 0), 0);
  return { trades: sum("trades"), shares: sum("shares") };
}

/** The week of `day`, or else the latest week with published figures. It lists the symbols whose delay has passed. */
export async function readMeloWeek(
  reader: LedgerReader,
  today: Day,
  day: Day = today - WEEK - DELAY[1],
): Promise<MeloWeek> {
  const monday = day - ((weekdayOf(day) + WEEK - 1) % WEEK);
  const publishedOn = (tier: 1 | 2): Day => monday + WEEK + DELAY[tier];
  const counted = today < publishedOn(1) ? [] : await readCounts(reader, monday, monday + WEEK - 1);
  return {
    week: formatDay(monday),
    publishedOn: { tier1: formatDay(publishedOn(1)), tier2: formatDay(publishedOn(2)) },
    symbols: counted
      .filter(({ tier }) => today >= publishedOn(tier))
      .map(({ symbol, counts }) => ({ symbol, ...totalOf(counts, "all") }))
      .filter(({ trades }) => trades > 0),
  };
}

function monthStart(day: Day, monthsLater: number): Day {
  const { year, month } = dateOf(day);
  return dayOf(year, month + monthsLater, 1);
}

/** The month of `day`, or else the latest that is published: a whole month must have passed since its end. */
export async function readMeloMonth(
  reader: LedgerReader,
  today: Day,
  day: Day = monthStart(today, -2),
): Promise<MeloMonth> {
  const [first, publishedOn] = [monthStart(day, 0), monthStart(day, 2)];
  const heading = { month: formatDay(first).slice(0, 7), publishedOn: formatDay(publishedOn) };
  if (today < publishedOn) return { ...heading, blocks: [] };
  const counts = (await readCounts(reader, first, monthStart(day, 1) - 1)).flatMap(({ counts }) => counts);
  return { ...heading, blocks: BLOCK_CATEGORIES.map((category) => ({ category, ...totalOf(counts, category) })) };
}
