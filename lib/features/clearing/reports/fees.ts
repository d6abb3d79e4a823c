import { mapConcurrently } from "../../../core/platform/concurrency.ts";
import { DAY, type Day } from "../../../engine/time.ts";
import { READS_AT_ONCE, type ReportScope } from "../accounts.ts";
import { type Charge, chargeAt, chargeOf, formatCharge } from "../charge.ts";
import { allAmendments, scheduleOn } from "../fee-schedule.ts";
import { type Ledger, type LedgerReader, readLedger } from "../ledger/ledger.ts";
import { LIQUIDITY_FLAGS } from "../liquidity.ts";
import type { FeeLine, FeeStatement, Schedule } from "../types.ts";
import { forEachSubtotal } from "./subtotals.ts";

type Line = Omit<FeeLine, "fee"> & { readonly fee: Charge };

const ITEMS = [...LIQUIDITY_FLAGS, "complaint", "appeal"];

function rankOf({ item, belowDollar }: Line): number {
  return 2 * ITEMS.indexOf(item) + Number(belowDollar);
}

/** Each account's bill. Lines of the same kind are summed. */
class Bills {
  private readonly byPayer = new Map<string, { account: string; clearingFirm: string; lines: Map<number, Line> }>();

  add(account: string, clearingFirm: string, line: Line): void {
    const payer = `${account} ${clearingFirm}`;
    const bill = this.byPayer.get(payer) ?? { account, clearingFirm, lines: new Map<number, Line>() };
    const { count = 0, quantity = 0, fee = 0n } = bill.lines.get(rankOf(line)) ?? {};
    const sums = { count: count + line.count, quantity: quantity + line.quantity, fee: fee + line.fee };
    bill.lines.set(rankOf(line), { ...line, ...sums });
    this.byPayer.set(payer, bill);
  }

  addAll(others: Bills): void {
    for (const { account, clearingFirm, lines } of others.byPayer.values()) {
      for (const line of lines.values()) this.add(account, clearingFirm, line);
    }
  }

  statements(): FeeStatement[] {
    return sortedValues(this.byPayer).map(({ lines, ...payer }) => ({
      ...payer,
      lines: sortedValues(lines).map((line) => ({ ...line, fee: formatCharge(line.fee) })),
      total: formatCharge([...lines.values()].reduce((total, { fee }) => total + fee, 0n)),
    }));
  }
}

function sortedValues<Key, Value>(values: ReadonlyMap<Key, Value>): Value[] {
  return [...values].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, value]) => value);
}

async function billsOf(ledger: Ledger, scope: ReportScope, day: Day, { rates }: Schedule): Promise<Bills> {
  const bills = new Bills();
  await forEachSubtotal(ledger, scope, [day, day], (subtotal, clearingFirm) => {
    const { account, liquidity, belowDollar, executions, bought, sold, paid, received } = subtotal;
    if (liquidity === null) return;
    const fee = chargeAt(rates[liquidity], belowDollar, bought + sold, BigInt(paid) + BigInt(received));
    bills.add(account, clearingFirm, { item: liquidity, belowDollar, count: executions, quantity: bought + sold, fee });
  });
  return bills;
}

/** A day's fees and rebates over all symbols, by account. */
export async function readFees(reader: LedgerReader, scope: ReportScope, day: Day): Promise<FeeStatement[]> {
  const schedule = scheduleOn(await allAmendments(reader.services), day);
  const bills = new Bills();
  await mapConcurrently(scope.symbols, READS_AT_ONCE, async (symbol) => {
    bills.addAll(await readLedger(reader, symbol, (ledger) => billsOf(ledger, scope, day, schedule)));
  });
  const assessed = await Promise.all(reader.features.map((feature) => feature.feesOn?.(reader.services, day) ?? []));
  for (const { mpid, kind, amount } of assessed.flat()) {
    const clearingFirm = scope.arrangements.clearingFirmOf(mpid, { day, nanos: DAY });
    const line = { item: kind as Line["item"], belowDollar: false, count: 1, quantity: 0, fee: chargeOf(amount) };
    if (scope.covers(mpid, clearingFirm)) bills.add(mpid, clearingFirm, line);
  }
  return bills.statements();
}
