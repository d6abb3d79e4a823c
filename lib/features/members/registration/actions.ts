import { because } from "../../../engine/cause.ts";
import type { QuoteMode } from "../../../engine/commands.ts";
import type { Cause } from "../../../engine/events.ts";
import { type Day, dateOf, elapsed, formatDay, HOUR } from "../../../engine/time.ts";
import { businessDaysAfter, lastDayToQuote } from "./business-days.ts";
import { type Grounds, termsOfGrounds } from "./grounds.ts";
import {
  asOfNow,
  quotingBlockOf,
  type Registration,
  type SymbolContext,
  terminated,
  withStanding,
} from "./registration.ts";

// What can be done to a registration. To do a thing again changes nothing, so a failed request can be repeated.

export type Ruling = Registration | Cause | undefined;

/** Gives the registration as it is to be, or the refusal. `others` are the symbol's other market makers. */
export type Action = (
  current: Registration | undefined,
  setting: SymbolContext,
  others: ReadonlyMap<string, Registration>,
) => Ruling;

export function isRefusal(ruling: Ruling): ruling is Cause {
  return ruling !== undefined && "reason" in ruling;
}

function notRegistered({ symbol }: SymbolContext): Cause {
  return because("notRegistered", "4612(a)", `the firm is not registered as a market maker in ${symbol}`);
}

/** An action that only an active or excused market maker can take. */
function ofRegistered(act: (current: Registration, setting: SymbolContext) => Ruling): Action {
  return (current, setting) => {
    if (current === undefined || current.standing === "withdrawn") return notRegistered(setting);
    return current.standing === "suspended" ? quotingBlockOf(current, setting) : act(current, setting);
  };
}

/** Rule 4612(b): it takes effect at once. */
export const register: Action = (current, setting) => {
  if (current?.standing === "active") return current;
  const { calendar, now } = setting;
  const quoteBy = lastDayToQuote(calendar, now.day);
  return quotingBlockOf(current, setting) ?? withStanding("active", now, current, { quoteBy });
};

export const noteFirstQuote: Action = (current) =>
  current?.quoteBy === undefined ? current : { ...current, quoteBy: undefined };

/** The last day of a withdrawal that begins on `from`: the one asked for, or else the latest that its grounds allow. */
function lastDay(
  grounds: Grounds,
  asked: Day | undefined,
  from: Day,
  { calendar }: SymbolContext,
): Day | undefined | Cause {
  const { rule, businessDays, days } = termsOfGrounds(grounds);
  const latest = businessDays ? businessDaysAfter(calendar, from - 1, businessDays) : days && from + days - 1;
  if (asked === undefined) return latest;
  if (asked < from) return because("invalidWithdrawal", rule, `the withdrawal cannot end before ${formatDay(from)}`);
  if (latest === undefined || asked <= latest) return asked;
  return because("withdrawalTooLong", rule, `on these grounds, a withdrawal ends by ${formatDay(latest)}`);
}

export function requestWithdrawal(grounds: Grounds, through: Day | undefined): Action {
  return ofRegistered((current, setting) => {
    const { calendar, now } = setting;
    const askedOn = current.request?.grounds === grounds ? current.request.askedOn : now.day;
    const earliest = termsOfGrounds(grounds).needsNotice ? businessDaysAfter(calendar, askedOn, 1) : now.day;
    const end = lastDay(grounds, through, Math.max(earliest, now.day), setting);
    return typeof end === "object" ? end : { ...current, request: { grounds, through, askedOn } };
  });
}

export const denyWithdrawal = ofRegistered((current) => ({ ...current, request: undefined }));

/** Rule 4619: grants a withdrawal from now, or extends one. What is not said is taken from the firm's request. */
export function excuse(given: Grounds | undefined, givenThrough: Day | undefined): Action {
  return ofRegistered((current, setting) => {
    const { calendar, now } = setting;
    const grounds = given ?? current.request?.grounds ?? current.excuse?.grounds;
    if (grounds === undefined) return because("noGrounds", "4619(a)", "no grounds are given, and no request waits");
    const request = current.request?.grounds === grounds ? current.request : undefined;
    if (given === undefined && givenThrough === undefined && request === undefined) return current;
    const { rule, needsNotice } = termsOfGrounds(grounds);
    const hasNotice = request !== undefined && businessDaysAfter(calendar, request.askedOn, 1) <= now.day;
    if (needsNotice && !hasNotice && current.excuse?.grounds !== grounds) {
      return because("noticeRequired", rule, "on these grounds, the market maker must ask a business day ahead");
    }
    const through = lastDay(grounds, givenThrough ?? request?.through, now.day, setting);
    if (typeof through === "object") return through;
    return withStanding("excused", current.excuse ? current.since : now, current, { excuse: { grounds, through } });
  });
}

/** Rule 4619(g). */
export const resume = ofRegistered((current, { now }) =>
  current.standing === "active" ? current : withStanding("active", now, current),
);

export const terminate: Action = (current, setting, others) =>
  current?.standing === "withdrawn"
    ? current
    : ofRegistered((registered) => terminated(registered, setting.now, setting))(current, setting, others);

/** Rule 4620(b)(1). */
export const reportAccident: Action = (current, { symbol, now }) => {
  if (current?.eligibleOn === undefined) {
    return because("notTerminated", "4620(b)", `the firm has not terminated a registration in ${symbol}`);
  }
  return current.accidental || elapsed(current.since, now) <= HOUR
    ? { ...current, accidental: true }
    : because("reportedLate", "4620(b)(1)", "an accidental termination must be reported within an hour");
};

/** Rule 4621. It can also keep a firm from registering. */
export const suspend: Action = (current, { now }) => {
  if (current?.standing === "suspended") return current;
  const isRegistered = current !== undefined && current.standing !== "withdrawn";
  return withStanding("suspended", now, current, {
    quoteBy: current?.quoteBy,
    eligibleOn: isRegistered ? undefined : (current?.eligibleOn ?? now.day),
  });
};

/** Rule 4620(b)(3): how many accidental terminations a year can be undone. */
function reinstatementsAllowed(markets: number): number {
  return markets < 250 ? 2 : markets < 500 ? 3 : 6;
}

/** Ends a suspension or an excused withdrawal, or undoes an accidental termination. `held` are all the firm's own. */
export function reinstate(held: readonly Registration[]): Action {
  return (current, setting, others) => {
    const { now } = setting;
    if (current === undefined) return notRegistered(setting);
    if (current.standing === "active") return current;
    const { standing, eligibleOn, quoteBy } = current;
    if (standing === "suspended" && eligibleOn !== undefined)
      return withStanding("withdrawn", now, current, { eligibleOn });
    if (standing !== "withdrawn") return asOfNow(withStanding("active", now, current, { quoteBy }), setting);
    const reported = reportAccident(current, setting, others);
    if (isRefusal(reported)) return reported;
    const { year } = dateOf(now.day);
    const used = held.flatMap(({ reinstatedOn }) => reinstatedOn).filter((day) => dateOf(day).year === year).length;
    const allowed = reinstatementsAllowed(held.filter((each) => each.standing !== "withdrawn").length + 1);
    if (used < allowed)
      return withStanding("active", now, current, {
        reinstatedOn: [...current.reinstatedOn, now.day],
        quoteBy: lastDayToQuote(setting.calendar, now.day),
      });
    return because("tooManyReinstatements", "4620(b)(3)", `the firm has had its ${allowed} reinstatements of ${year}`);
  };
}

/** Rules 4614, 4619(e) and 4624(c). `bidders` are the MPIDs that display a bid. */
export function mark(mode: QuoteMode, bidders: ReadonlySet<string>): Action {
  return (current, setting, others) => {
    if (current?.standing !== "active") return quotingBlockOf(current, setting) ?? notRegistered(setting);
    if (mode !== "stabilizing" || current.mode === mode) return { ...current, mode };
    const active = [...others].filter(([, { standing }]) => standing === "active");
    const [stabilizer] = active.find(([, other]) => other.mode === "stabilizing") ?? [];
    if (stabilizer) return because("alreadyStabilized", "4614(b)", `${stabilizer} has the symbol's stabilizing bid`);
    return active.some(([mpid, other]) => other.mode === "normal" && bidders.has(mpid))
      ? { ...current, mode }
      : because("noIndependentBid", "4614(c)(1)", "another market maker must display an independent bid");
  };
}
