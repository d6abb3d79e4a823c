import type { Services } from "../../core/services.ts";
import { allRecords, changeRecord, type RecordKind } from "../../core/venue/records.ts";
import type { Day } from "../../engine/time.ts";
import type { ReportScope } from "./accounts.ts";
import { type Contract, type ContractLeg, isBrokerAccount } from "./contract.ts";

/** A ground for naming a party to the trades of one day (Rule 4760(b)). */
export type Disclosure =
  | { readonly ground: "ceasedToAct"; readonly mpid: string }
  | { readonly ground: "regulatory" | "legalOrder"; readonly symbol: string; readonly tradeId: number }
  | { readonly ground: "consent"; readonly symbol: string; readonly tradeId: number; readonly mpid: string };

export interface Instructions {
  readonly mpid: string;
  readonly revealOwnTrades: boolean;
}

const INSTRUCTIONS: RecordKind<Instructions> = { name: "clearingInstructions", cacheMillis: () => 0 };

function disclosuresOf(day: Day): RecordKind<Disclosure> {
  return { name: `disclosure/${day}`, cacheMillis: () => 0 };
}

function nameOf(disclosure: Disclosure): string {
  const trade = "tradeId" in disclosure ? [disclosure.symbol, disclosure.tradeId] : [];
  return [disclosure.ground, ...trade, "mpid" in disclosure ? disclosure.mpid : ""].join("/");
}

/** `day` is the trade date. What is disclosed cannot be taken back. */
export async function disclose(services: Services, day: Day, disclosure: Disclosure, by: string): Promise<void> {
  const change = { by, action: "contraDisclosed", detail: disclosure };
  await changeRecord(services, disclosuresOf(day), nameOf(disclosure), change, (known) =>
    known ? undefined : disclosure,
  );
}

export async function saveInstructions(services: Services, instructions: Instructions, by: string): Promise<void> {
  const change = { by, action: "clearingInstructed", detail: instructions };
  await changeRecord(services, INSTRUCTIONS, instructions.mpid, change, () => instructions);
}

export type ContraOf = (symbol: string, contract: Contract, own: ContractLeg) => string | null;

/** Rule 4760: the other party to a trade of that day is null, unless paragraph (b) reveals it. */
export async function readContras(services: Services, day: Day, scope: ReportScope): Promise<ContraOf> {
  const [disclosures, instructions] = await Promise.all([
    allRecords(services, disclosuresOf(day)),
    allRecords(services, INSTRUCTIONS),
  ]);
  const names = new Set(disclosures.map(nameOf));
  const isDisclosed = (disclosure: Disclosure) => names.has(nameOf(disclosure));
  const declining = new Set(instructions.filter(({ revealOwnTrades }) => !revealOwnTrades).map(({ mpid }) => mpid));
  const { arrangements, isRegulator } = scope;
  return (symbol, { at, buy, sell, tradeId }, own) => {
    const contra = (own.side === "buy" ? sell : buy).account;
    if (isRegulator || isBrokerAccount(contra) || tradeId === null) return contra;
    const isRevealed =
      [contra, arrangements.clearingFirmOf(contra, at)].some((mpid) => isDisclosed({ ground: "ceasedToAct", mpid })) ||
      (["regulatory", "legalOrder"] as const).some((ground) => isDisclosed({ ground, symbol, tradeId })) ||
      [own.account, contra].every((mpid) => isDisclosed({ ground: "consent", symbol, tradeId, mpid })) ||
      (arrangements.areOneMember(own.account, contra) && !declining.has(own.account));
    return isRevealed ? contra : null;
  };
}
