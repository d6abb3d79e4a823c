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
  /** Yet to quote: the last day to do so. */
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

/** A registration in a new standing, with nothing left of the old one's terms. */
export function withStanding(
  standing: MarketMakerStanding,
  since: Instant,
  before: Registration | undefined,
  terms: Partial<Registration> = {},
): Registration {
  return { standing, mode: "normal", since, reinstatedOn: before?.reinstatedOn ?? [], ...terms };
}

/** Rule 4620(a): 20 business days' wait, or one in a symbol of another listing market. */
export function terminated(before: Registration, at: Instant, { calendar, isListedHere }: SymbolContext): Registration {
  return withStanding("withdrawn", at, before, {
    eligibleOn: businessDaysAfter(calendar, at.day, isListedHere ? 20 : 1),
  });
}

/** The registration with what time has done to it, so that no timer is needed. */
export function asOfNow(stored: Registration, setting: SymbolContext): Registration {
  const { standing, quoteBy, excuse } = stored;
  const today = setting.now.day;
  if (standing === "active" && quoteBy !== undefined && today > quoteBy)
    return withStanding("withdrawn", { day: quoteBy + 1, nanos: 0 }, stored);
  if (excuse?.through === undefined) return stored;
  // It is due back on the next business day. To stay away beyond that is a withdrawal without excuse.
  const dueBack = businessDaysAfter(setting.calendar, excuse.through, 1);
  return today > dueBack ? terminated(stored, { day: dueBack + 1, nanos: 0 }, setting) : stored;
}

/** Why the firm can neither quote nor register now, if that is so. */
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
  const sentence = `the registration in ${symbol} was terminated, and cannot be renewed before ${formatDay(eligibleOn)}`;
  return because("waitingTime", "4620(a)", sentence);
}

/** A firm that is barred as a whole is suspended wherever it is registered. */
export function standingOf(member: Member, { standing }: Registration): MarketMakerStanding {
  return standing !== "withdrawn" && tradingBlockOf(member) ? "suspended" : standing;
}
