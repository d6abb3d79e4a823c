import {
  DAY,
  type Day,
  dateOf,
  dayOf,
  formatDay,
  formatTimeOfDay,
  HOUR,
  type Instant,
  MILLISECOND,
  type Nanos,
  SECOND,
  timeOfDay,
  weekdayOf,
} from "../engine/time.ts";

const MILLIS_AN_HOUR = 3_600_000;
const MILLIS_A_DAY = 24 * MILLIS_AN_HOUR;

const DATE = /^(\d{4})-(\d{2})-(\d{2})$/;
const TIME = /^(?:(\d{4}-\d{2}-\d{2})[ T])?(\d{1,2}):(\d{2})(?::(\d{2})(?:\.(\d{1,9}))?)?(Z|[+-]\d{2}:\d{2})?$/;

function sundayFrom(day: Day): Day {
  return day + ((7 - weekdayOf(day)) % 7);
}

/** The Sundays on which the clocks change, by the law of 2007 or the one of 1987 before it. */
function daylightSaving(day: Day): { from: Day; until: Day } {
  const { year } = dateOf(day);
  return year >= 2007
    ? { from: sundayFrom(dayOf(year, 3, 8)), until: sundayFrom(dayOf(year, 11, 1)) }
    : { from: sundayFrom(dayOf(year, 4, 1)), until: sundayFrom(dayOf(year, 10, 25)) };
}

/** The hour that repeats in the autumn is read as its first occurrence. */
function hoursBehindUtc({ day, nanos }: Instant): number {
  const { from, until } = daylightSaving(day);
  const hasBegun = day > from || (day === from && nanos >= 3 * HOUR);
  const hasEnded = day > until || (day === until && nanos >= 2 * HOUR);
  return hasBegun && !hasEnded ? 4 : 5;
}

export function toEpochMillis(instant: Instant): number {
  return instant.day * MILLIS_A_DAY + instant.nanos / MILLISECOND + hoursBehindUtc(instant) * MILLIS_AN_HOUR;
}

export function fromEpochMillis(epochMillis: number): Instant {
  const behind = (hours: number): Instant => {
    const millis = epochMillis - hours * MILLIS_AN_HOUR;
    const day = Math.floor(millis / MILLIS_A_DAY);
    return { day, nanos: Math.min(DAY - 1, Math.round((millis - day * MILLIS_A_DAY) * MILLISECOND)) };
  };
  const summer = behind(4);
  return hoursBehindUtc(summer) === 4 ? summer : behind(5);
}

/** Reads `YYYY-MM-DD`. Undefined if it is no date of the calendar from 1970 on. */
export function parseDay(text: string): Day | undefined {
  const [, year, month, dayOfMonth] = DATE.exec(text) ?? [];
  if (year === undefined) return undefined;
  const day = dayOf(Number(year), Number(month), Number(dayOfMonth));
  return day >= 0 && formatDay(day) === text ? day : undefined;
}

/**
 * Reads `[YYYY-MM-DD ]HH:MM[:SS[.fraction]]` as Eastern time, on `today` where it has no date. With a date it may
 * also be ISO 8601 with an offset, as events write it. Undefined if it is none of these.
 */
export function parseInstant(text: string, today: Day): Instant | undefined {
  const [, date, hours, minutes, seconds = "0", fraction = "", offset] = TIME.exec(text) ?? [];
  if (hours === undefined || Number(hours) > 23 || Number(minutes) > 59 || Number(seconds) > 59) return undefined;
  const day = date === undefined ? today : parseDay(date);
  if (day === undefined || (offset !== undefined && date === undefined)) return undefined;
  const whole = timeOfDay(Number(hours), Number(minutes), Number(seconds));
  const fractionNanos: Nanos = Number(fraction.padEnd(9, "0"));
  if (offset === undefined) return { day, nanos: whole + fractionNanos };
  const epochMillis = Date.parse(`${date}T${formatTimeOfDay(whole)}${offset}`);
  if (Number.isNaN(epochMillis)) return undefined;
  const eastern = fromEpochMillis(epochMillis);
  return { day: eastern.day, nanos: eastern.nanos + fractionNanos };
}

/** Consecutive events often share a second or an instant, so the last text and its prefix and offset are cached. */
let latest = { day: -1, second: -1, prefix: "", offset: "", nanos: -1, text: "" };

/** `2026-03-02T09:30:00.000000000-05:00` */
export function formatInstant(instant: Instant): string {
  if (latest.nanos === instant.nanos && latest.day === instant.day) return latest.text;
  const second = Math.floor(instant.nanos / SECOND);
  if (latest.day !== instant.day || latest.second !== second) {
    const prefix = `${formatDay(instant.day)}T${formatTimeOfDay(instant.nanos)}.`;
    latest = { day: instant.day, second, prefix, offset: `-0${hoursBehindUtc(instant)}:00`, nanos: -1, text: "" };
  }
  latest.nanos = instant.nanos;
  latest.text = latest.prefix + String(instant.nanos - second * SECOND).padStart(9, "0") + latest.offset;
  return latest.text;
}

export function parseOptionalDay(date: string | undefined): Day | undefined {
  return date === undefined ? undefined : parseDay(date);
}
