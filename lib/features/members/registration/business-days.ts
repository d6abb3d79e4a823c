import type { Closure, Listing } from "../../../engine/commands.ts";
import { RULEBOOKS } from "../../../engine/rulebooks/editions.ts";
import { Calendar } from "../../../engine/schedule/calendar.ts";
import { DEFAULT_LISTING } from "../../../engine/state/market-state.ts";
import type { Day } from "../../../engine/time.ts";

export function calendarOf(listing: Partial<Listing>, closures: readonly Closure[]): Calendar {
  return new Calendar(RULEBOOKS[listing.rulebook ?? DEFAULT_LISTING.rulebook].hours, listing.calendar ?? {}, closures);
}

export function businessDaysAfter(calendar: Calendar, from: Day, count: number): Day {
  let day = from;
  for (let left = count; left > 0; ) if (calendar.hoursOn(++day) !== null) left--;
  return day;
}

/** Rule 4612(c): the last day for the first quote of a market maker that registers on `day`. */
export function lastDayToQuote(calendar: Calendar, day: Day): Day {
  return businessDaysAfter(calendar, day, 5);
}
