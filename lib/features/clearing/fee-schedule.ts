import type { Services } from "../../core/services.ts";
import { allRecords, changeRecord, type RecordKind } from "../../core/venue/records.ts";
import { isHoliday, isWeekend } from "../../engine/schedule/holidays.ts";
import { type Day, formatDay } from "../../engine/time.ts";
import { LIQUIDITY_FLAGS } from "./liquidity.ts";
import type { Amendment, Schedule } from "./types.ts";

export interface DatedAmendment extends Amendment {
  readonly from: string;
}

export const MAX_SETTLEMENT_DAYS = 5;

/** Past days are priced from this, so no release may change it. */
const INITIAL_SCHEDULE: Schedule = {
  rates: {
    addedDisplayed: { perShare: "-0.0020", percentBelowDollar: "0" },
    addedHidden: { perShare: "-0.0005", percentBelowDollar: "0" },
    addedMidpoint: { perShare: "-0.0010", percentBelowDollar: "0" },
    removed: { perShare: "0.0030", percentBelowDollar: "0.30" },
    openCross: { perShare: "0.0015", percentBelowDollar: "0.15" },
    closeCross: { perShare: "0.0010", percentBelowDollar: "0.10" },
    haltCross: { perShare: "0.0010", percentBelowDollar: "0.10" },
    ipoCross: { perShare: "0.0010", percentBelowDollar: "0.10" },
    routed: { perShare: "0.0030", percentBelowDollar: "0.30" },
    melo: { perShare: "0.0004", percentBelowDollar: "0" },
    // Rule 6300(d): only the issuer pays, and not by the share.
    eviCross: { perShare: "0", percentBelowDollar: "0" },
  },
  // Rule 11320(b) gives two days. The older editions date from when the cycle was three days.
  settlementDays: { 2020: 2, 2006: 3, 2004: 3, 2003: 3, brut: 3, bonds: 2, evi: 2 },
};

const AMENDMENT: RecordKind<DatedAmendment> = { name: "schedule", cacheMillis: () => 0 };

function applyAmendment<Terms extends Amendment>(terms: Terms, { rates = {}, settlementDays }: Amendment): Terms {
  const changed = LIQUIDITY_FLAGS.filter((flag) => flag in rates);
  const merged = changed.map((flag) => [flag, { ...terms.rates?.[flag], ...rates[flag] }]);
  return {
    ...terms,
    rates: { ...terms.rates, ...Object.fromEntries(merged) },
    settlementDays: { ...terms.settlementDays, ...settlementDays },
  };
}

/** Oldest first. */
export function allAmendments(services: Services): Promise<DatedAmendment[]> {
  return allRecords(services, AMENDMENT);
}

export async function amendSchedule(services: Services, day: Day, amendment: Amendment, by: string): Promise<void> {
  const from = formatDay(day);
  const change = { by, action: "scheduleAmended", detail: { ...amendment, from } };
  await changeRecord(services, AMENDMENT, from, change, (current = { from }) => applyAmendment(current, amendment));
}

export function scheduleOn(amendments: readonly DatedAmendment[], day: Day): Schedule {
  const date = formatDay(day);
  return amendments.filter(({ from }) => from <= date).reduce<Schedule>(applyAmendment, INITIAL_SCHEDULE);
}

/** Rule 11320(b) and (e). */
export function settlementDay(tradeDay: Day, cycle: number, closedDays: readonly Day[]): Day {
  const isBusinessDay = (day: Day) => !isWeekend(day) && !isHoliday(day) && !closedDays.includes(day);
  let day = tradeDay;
  for (let left = cycle; left > 0 || !isBusinessDay(day); ) {
    day += 1;
    if (isBusinessDay(day)) left -= 1;
  }
  return day;
}
