import { because } from "../../../engine/cause.ts";
import type { QuoteMode } from "../../../engine/commands.ts";
import type { Cause } from "../../../engine/events.ts";
import { type Day, dateOf, elapsed, formatDay, HOUR } from "../../../engine/time.ts";
import { businessDaysAfter, lastDayToQuote } from "./business-days.ts";
import { type Grounds, termsOfGrounds } from "./grounds.ts";
import {
  applyDeadlines,
  quotingBlockOf,
  type Registration,
  type SymbolContext,
  withStanding,
  withTermination,
} from "./registration.ts";

// The actions on a registration. Each is idempotent, so a failed request can be repeated.

export type ActionResult = Registration | Cause | undefined;

/** Returns the new registration, or the refusal. `others` are the symbol's other market makers. */
export type RegistrationAction = (
  current: Registration | undefined,
  context: SymbolContext,
  others: ReadonlyMap<string, Registration>,
) => ActionResult;

export function isRefusal(result: ActionResult): result is Cause {
  return result !== undefined && "reason" in result;
}

function notRegistered({ symbol }: SymbolContext): Cause {
  return because("notRegistered", "4612(a)", `the firm is not registered as a market maker in ${symbol}`);
}

/** An action that only an active or excused market maker can take. */
function whenRegistered(act: (current: Registration, context: SymbolContext) => ActionResult): RegistrationAction {
  return (current, context) => {
    if (current === undefined || current.standing === "withdrawn") return notRegistered(context);
    return current.standing === "suspended" ? quotingBlockOf(current, context) : act(current, context);
  };
}

/** Rule 4612(b): it takes effect at once. */
export const register: RegistrationAction = (current, context) => {
  if (current?.standing === "active") return current;
  const { calendar, now } = context;
  const quoteBy = lastDayToQuote(calendar, now.day);
  return quotingBlockOf(current, context) ?? withStanding("active", now, current, { quoteBy });
};

export const recordFirstQuote: RegistrationAction = (current) =>
  current?.quoteBy === undefined ? current : { ...current, quoteBy: undefined };

/** The last day of a withdrawal that begins on `from`: the one asked for, or else the latest that its grounds allow. */
function lastWithdrawalDay(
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

export function requestWithdrawal(grounds: Grounds, through: Day | undefined): RegistrationAction {
  return whenRegistered((current, context) => {
    const { calendar, now } = context;
    const askedOn = current.request?.grounds === grounds ? current.request.askedOn : now.day;
    const earliest = termsOfGrounds(grounds).needsNotice ? businessDaysAfter(calendar, askedOn, 1) : now.day;
    const end = lastWithdrawalDay(grounds, through, Math.max(earliest, now.day), context);
    return typeof end === "object" ? end : { ...current, request: { grounds, through, askedOn } };
  });
}

export const denyWithdrawal = whenRegistered((current) => ({ ...current, request: undefined }));

/** Rule 4619: grants a withdrawal from now, or extends one. Omitted terms are taken from the firm's request. */
export function excuse(given: Grounds | undefined, givenThrough: Day | undefined): RegistrationAction {
  return whenRegistered((current, context) => {
    const { calendar, now } = context;
    const grounds = given ?? current.request?.grounds ?? current.excuse?.grounds;
    if (grounds === undefined) return because("noGrounds", "4619(a)", "no grounds are given, and no request waits");
    const request = current.request?.grounds === grounds ? current.request : undefined;
    if (given === undefined && givenThrough === undefined && request === undefined) return current;
    const { rule, needsNotice } = termsOfGrounds(grounds);
    const hasNotice = request !== undefined && businessDaysAfter(calendar, request.askedOn, 1) <= now.day;
    if (needsNotice && !hasNotice && current.excuse?.grounds !== grounds) {
      return because("noticeRequired", rule, "on these grounds, the market maker must ask a business day ahead");
    }
    const through = lastWithdrawalDay(grounds, givenThrough ?? request?.through, now.day, context);
    if (typeof through === "object") return through;
    return withStanding("excused", current.excuse ? current.since : now, current, { excuse: { grounds, through } });
  });
}

/** Rule 4619(g): ends an excused withdrawal. */
export const resume = whenRegistered((current, { now }) =>
  current.standing === "active" ? current : withStanding("active", now, current),
);

export const terminate: RegistrationAction = (current, context, others) =>
  current?.standing === "withdrawn"
    ? current
    : whenRegistered((registered) => withTermination(registered, context.now, context))(current, context, others);

/** Rule 4620(b)(1). */
export const reportAccident: RegistrationAction = (current, { symbol, now }) => {
  if (current?.eligibleOn === undefined) {
    return because("notTerminated", "4620(b)", `the firm has not terminated a registration in ${symbol}`);
  }
  return current.accidental || elapsed(current.since, now) <= HOUR
    ? { ...current, accidental: true }
    : because("reportedLate", "4620(b)(1)", "an accidental termination must be reported within an hour");
};

/** Rule 4621. It can also keep a firm from registering. */
export const suspend: RegistrationAction = (current, { now }) => {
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

/**
 * Ends a suspension or an excused withdrawal, or undoes an accidental termination. `held` are the firm's registrations
 * in all symbols.
 */
export function reinstate(held: readonly Registration[]): RegistrationAction {
  return (current, context, others) => {
    const { now } = context;
    if (current === undefined) return notRegistered(context);
    if (current.standing === "active") return current;
    const { standing, eligibleOn, quoteBy } = current;
    if (standing === "suspended" && eligibleOn !== undefined)
      return withStanding("withdrawn", now, current, { eligibleOn });
    if (standing !== "withdrawn") return applyDeadlines(withStanding("active", now, current, { quoteBy }), context);
    const reported = reportAccident(current, context, others);
    if (isRefusal(reported)) return reported;
    const { year } = dateOf(now.day);
    const used = held.flatMap(({ reinstatedOn }) => reinstatedOn).filter((day) => dateOf(day).year === year).length;
    const allowed = reinstatementsAllowed(held.filter((each) => each.standing !== "withdrawn").length + 1);
    if (used < allowed)
      return withStanding("active", now, current, {
        reinstatedOn: [...current.reinstatedOn, now.day],
        quoteBy: lastDayToQuote(context.calendar, now.day),
      });
    return because("tooManyReinstatements", "4620(b)(3)", `the firm has had its ${allowed} reinstatements of ${year}`);
  };
}

/** Rules 4614, 4619(e) and 4624(c): sets the quote's mode. `bidders` are the MPIDs that display a bid. */
export function mark(mode: QuoteMode, bidders: ReadonlySet<string>): RegistrationAction {
  return (current, context, others) => {
    if (current?.standing !== "active") return quotingBlockOf(current, context) ?? notRegistered(context);
    if (mode !== "stabilizing" || current.mode === mode) return { ...current, mode };
    const active = [...others].filter(([, { standing }]) => standing === "active");
    const [stabilizer] = active.find(([, other]) => other.mode === "stabilizing") ?? [];
    if (stabilizer) return because("alreadyStabilized", "4614(b)", `${stabilizer} has the symbol's stabilizing bid`);
    return active.some(([mpid, other]) => other.mode === "normal" && bidders.has(mpid))
      ? { ...current, mode }
      : because("noIndependentBid", "4614(c)(1)", "another market maker must display an independent bid");
  };
}
