// Firms and registrations as the API shows them.

import type { MarketMakerStanding, QuoteMode, Role } from "../../engine/commands.ts";
import { type Day, formatDay } from "../../engine/time.ts";
import { formatInstant } from "../../protocol/eastern.ts";
import type { Firm } from "./firm.ts";
import type { Member } from "./members.ts";
import type { Grounds } from "./registration/grounds.ts";
import { type Registration, standingOf } from "./registration/registration.ts";

export interface FirmView {
  /** Its Primary MPID. */
  readonly firm: string;
  readonly mpids: readonly { readonly mpid: string; readonly role: Role }[];
  /** Null while nobody clears for it. */
  readonly clearingFirm: string | null;
  readonly suspension: { readonly reason: string; readonly since: string } | null;
}

export interface WithdrawalView {
  readonly grounds: Grounds;
  readonly through: string | null;
}

export interface RegistrationView {
  readonly symbol: string;
  readonly mpid: string;
  readonly standing: MarketMakerStanding;
  readonly mode: QuoteMode;
  readonly since: string;
  readonly quoteBy: string | null;
  readonly request: WithdrawalView | null;
  readonly excuse: WithdrawalView | null;
  readonly eligibleOn: string | null;
  readonly accidental: boolean;
}

export function firmView(firm: Firm): FirmView {
  const [{ mpid, clearingFirm = mpid, lacksClearing, suspension }] = firm;
  return {
    firm: mpid,
    mpids: firm.map((member) => ({ mpid: member.mpid, role: member.role })),
    clearingFirm: lacksClearing ? null : clearingFirm,
    suspension: suspension ? { reason: suspension.reason, since: formatInstant(suspension.since) } : null,
  };
}

function dateText(day: Day | undefined): string | null {
  return day === undefined ? null : formatDay(day);
}

function withdrawalView(withdrawal: Registration["excuse"]): WithdrawalView | null {
  return withdrawal ? { grounds: withdrawal.grounds, through: dateText(withdrawal.through) } : null;
}

export function registrationView(symbol: string, member: Member, registration: Registration): RegistrationView {
  return {
    symbol,
    mpid: member.mpid,
    standing: standingOf(member, registration),
    mode: registration.mode,
    since: formatInstant(registration.since),
    quoteBy: dateText(registration.quoteBy),
    request: withdrawalView(registration.request),
    excuse: withdrawalView(registration.excuse),
    eligibleOn: dateText(registration.eligibleOn),
    accidental: registration.accidental ?? false,
  };
}
