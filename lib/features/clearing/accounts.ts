// Who clears for whom, and which accounts a report covers.

import { mayHaveJournal } from "../../core/journal/may-have-journal.ts";
import { mapConcurrently } from "../../core/platform/concurrency.ts";
import type { Services } from "../../core/services.ts";
import { allListings } from "../../core/venue/listings.ts";
import type { Day, Instant } from "../../engine/time.ts";
import { allMembers, clearingFirmAt, firmOf, type Member } from "../members/members.ts";
import { readMemberSymbols } from "../orders/views/member-symbols.ts";
import { BROKER, isBrokerAccount } from "./contract.ts";

export const READS_AT_ONCE = 25;

/** Who clears for whom. */
export class ClearingArrangements {
  private readonly members: ReadonlyMap<string, Member>;

  private constructor(members: readonly Member[]) {
    this.members = new Map(members.map((member) => [member.mpid, member]));
  }

  static async read(services: Services): Promise<ClearingArrangements> {
    return new ClearingArrangements(await allMembers(services));
  }

  /** Rule 4618(a). An MPID without a clearing firm clears for itself, whether it was admitted or not. */
  clearingFirmOf(account: string, at: Instant): string {
    const member = this.members.get(account);
    return member ? clearingFirmAt(member, at) : isBrokerAccount(account) ? BROKER : account;
  }

  /** Whether the account changed its clearing firm on that day. */
  changedOn(account: string, day: Day): boolean {
    return this.members.get(account)?.formerClearing?.some(({ until }) => until.day === day) ?? false;
  }

  /** The MPIDs that the firm clears for, or once did. */
  clearedBy(firm: string): string[] {
    const cleared = [...this.members.values()].filter((member) =>
      [member, ...(member.formerClearing ?? [])].some(({ clearingFirm = firmOf(member) }) => clearingFirm === firm),
    );
    return [...cleared.map(({ mpid }) => mpid), ...(this.members.has(firm) ? [] : [firm])];
  }

  /** The MPID itself and, if it is a firm's Primary MPID, the firm's others. */
  heldBy(mpid: string): string[] {
    return [mpid, ...[...this.members.values()].filter(({ firm }) => firm === mpid).map((member) => member.mpid)];
  }

  areOneMember(mpid: string, other: string): boolean {
    const [one, another] = [mpid, other].map((each) => this.members.get(each)?.firm ?? each);
    return one === another;
  }
}

/** The accounts that a report covers. */
export interface ReportScope {
  readonly arrangements: ClearingArrangements;
  /** The symbols in which they may have traded, sorted. */
  readonly symbols: readonly string[];
  /** Whether contra parties are always named (Rule 4760(b)(2)). */
  readonly isRegulator: boolean;
  covers(account: string, clearingFirm: string): boolean;
}

export async function tradedSymbols(services: Services): Promise<string[]> {
  return (await allListings(services)).map(({ symbol }) => symbol).filter((symbol) => mayHaveJournal(services, symbol));
}

export async function symbolsOfAll(services: Services, mpids: readonly string[]): Promise<string[]> {
  const each = await mapConcurrently(mpids, READS_AT_ONCE, (mpid) => readMemberSymbols(services, mpid));
  return [...new Set(each.flat())].filter((symbol) => mayHaveJournal(services, symbol)).sort();
}
