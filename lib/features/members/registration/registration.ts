import { because } from "../../../engine/cause.ts";
import type { MarketMakerStanding, QuoteMode } from "../../../engine/commands.ts";
import type { Cause } from "../../../engine/events.ts";
import type { Calendar } from "../../../engine/schedule/calendar.ts";
import { type Day, formatDay, type Instant } from "../../../engine/time.ts";
import { tradingBlockOf } from "../firm.ts";
import type { Member } from "../members.ts";
import { businessDaysAfter } from "./business-days.ts";
import type { Grounds } from "./grounds.ts";

/** A firm as a market maker in one symbol (Rule 4612). */
export interface Registration {
  readonly standing: MarketMakerStanding;
  readonly mode: QuoteMode;
  /** When it took this standing. */
  readonly since: Instant;
  /** Until its first quote: the last day to enter one. */
  readonly quoteBy?: Day;
  /** Active or excused: a withdrawal that it has asked for. */
  readonly request?: { readonly grounds: Grounds; readonly through?: Day; readonly askedOn: Day };
  /** Excused: why, and the last day, if there is one. */
  readonly excuse?: { readonly grounds: Grounds; readonly through?: Day };
  /** Withdrawn: the day from which it may register again. */
  readonly eligibleOn?: Day;
  /** Withdrawn: it has said in time that this was an accident. */
  readonly accidental?: boolean;
  /** The days on which an accidental termination was undone. */
  readonly reinstatedOn: readonly Day[];
}

/** What the rules need to know of the symbol and the time. */
export interface SymbolContext {
  readonly symbol: string;
  readonly isListedHere: boolean;
  readonly calendar: Calendar;
  readonly now: Instant;
}

/** A registration in a new standing. The old standing's terms are dropped. */
export function withStanding(
  standing: MarketMakerStanding,
  since: Instant,
  before: Registration | undefined,
  terms: Partial<Registration> = {},
): Registration {
  return { standing, mode: "normal", since, reinstatedOn: before?.reinstatedOn ?? [], ...terms };
}

/** Rule 4620(a): 20 business days' wait, or one in a symbol of another listing market. */
export function withTermination(
  before: Registration,
  at: Instant,
  { calendar, isListedHere }: SymbolContext,
): Registration {
  return withStanding("withdrawn", at, before, {
    eligibleOn: businessDaysAfter(calendar, at.day, isListedHere ? 20 : 1),
  });
}

/** Applies the deadlines that have passed since the registration was stored, so that no timer is needed. */
export function applyDeadlines(stored: Registration, context: SymbolContext): Registration {
  const { standing, quoteBy, excuse } = stored;
  const today = context.now.day;
  if (standing === "active" && quoteBy !== undefined && today > quoteBy)
    return withStanding("withdrawn", { day: quoteBy + 1, nanos: 0 }, stored);
  if (excuse?.through === undefined) return stored;
  // The firm must resume on the next business day. Staying away longer is an unexcused withdrawal.
  const dueBack = businessDaysAfter(context.calendar, excuse.through, 1);
  return today > dueBack ? withTermination(stored, { day: dueBack + 1, nanos: 0 }, context) : stored;
}

/** The reason why the firm may neither quote nor register, or undefined if it may. */
export function quotingBlockOf(
  registration: Registration | undefined,
  { symbol, now }: SymbolContext,
): Cause | undefined {
  if (registration?.standing === "suspended") {
    return because("registrationSuspended", "4621", `the right to quote ${symbol} is suspended`);
  }
  if (registration?.standing === "excused") {
    return because("excusedWithdrawal", "4619(g)", `the market maker is excused in ${symbol}, and must resume first`);
  }
  const eligibleOn = registration?.eligibleOn;
  if (eligibleOn === undefined || eligibleOn <= now.day) return undefined;
  const message = `the registration in ${symbol} was terminated, and cannot be renewed before ${formatDay(eligibleOn)}`;
  return because("waitingTime", "4620(a)", message);
}

/** A firm that is blocked from trading is suspended in every symbol in which it is registered. */
export function standingOf(member: Member, { standing }: Registration): MarketMakerStanding {
  return standing !== "withdrawn" && tradingBlockOf(member) ? "suspended" : standing;
}
