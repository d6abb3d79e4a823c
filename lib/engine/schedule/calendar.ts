import type { CalendarTerms, Closure } from "../commands.ts";
import type { Phase } from "../events.ts";
import type { Hours } from "../rulebooks/rulebook.ts";
import { type Day, type Instant, type Nanos, timeOfDay } from "../time.ts";
import { closesEarly, isHoliday, isWeekend } from "./holidays.ts";

const EARLY_CLOSE = timeOfDay(13);

/** The edition's hours, with those that the listing sets. */
export function usualHours(edition: Hours, terms: CalendarTerms): Hours {
  const [open, close] = [terms.marketOpen ?? edition.open, terms.marketClose ?? edition.close];
  return {
    entry: terms.systemOpen ?? Math.min(edition.entry, open),
    trading: terms.systemOpen ?? Math.min(edition.trading, open),
    open,
    close,
    end: terms.systemClose ?? Math.max(edition.end, close),
  };
}

/** Rule 4701(g): the end of system hours moves with the close, as every cut-off does. */
function closingAt(usual: Hours, close: Nanos): Hours {
  return close > usual.open && close < usual.close
    ? { ...usual, close, end: usual.end - (usual.close - close) }
    : usual;
}

/** When one symbol trades. */
export class Calendar {
  readonly usual: Hours;
  private readonly terms: CalendarTerms;
  private readonly closures: readonly Closure[];
  private latest: { readonly day: Day; readonly hours: Hours | null } | null = null;

  constructor(edition: Hours, terms: CalendarTerms, closures: readonly Closure[]) {
    this.usual = usualHours(edition, terms);
    this.terms = terms;
    this.closures = closures;
  }

  /** Null if the market does not open. */
  hoursOn(day: Day): Hours | null {
    if (this.latest?.day !== day) this.latest = { day, hours: this.computeHours(day) };
    return this.latest.hours;
  }

  phaseAt({ day, nanos }: Instant): Phase {
    const hours = this.hoursOn(day);
    if (hours === null || nanos < hours.entry || nanos >= hours.end) return "closed";
    if (nanos < hours.trading) return "entryOnly";
    if (nanos < hours.open) return "preMarket";
    return nanos < hours.close ? "marketHours" : "postMarket";
  }

  /** The first time after `now` that one of the named boundaries comes. */
  nextBoundary(now: Instant, names: readonly (keyof Hours)[]): Instant {
    for (let day = now.day; ; day += 1) {
      const hours = this.hoursOn(day);
      const name = hours && names.find((boundary) => day > now.day || hours[boundary] > now.nanos);
      if (name) return { day, nanos: hours[name] };
    }
  }

  private computeHours(day: Day): Hours | null {
    const { holidays = true, weekends = false } = this.terms;
    if ((!weekends && isWeekend(day)) || (holidays && isHoliday(day))) return null;
    const closure = this.closures.find(({ date }) => date === day);
    if (closure !== undefined)
      return closure.marketClose === undefined ? null : closingAt(this.usual, closure.marketClose);
    return holidays && !isWeekend(day) && closesEarly(day) ? closingAt(this.usual, EARLY_CLOSE) : this.usual;
  }
}
