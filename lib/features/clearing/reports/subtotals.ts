import type { Day } from "../../../engine/time.ts";
import type { ReportScope } from "../accounts.ts";
import { contractsOn, type Ledger, rowsOfDays } from "../ledger/ledger.ts";
import { PREFIXES, type Subtotal, subtotalsOf } from "../ledger/rows.ts";

/**
 * Calls `onSubtotal` with each subtotal of those trade dates in the scope, and the firm that cleared it. Several
 * subtotals may have the same key.
 */
export async function forEachSubtotal(
  ledger: Ledger,
  { arrangements, covers }: ReportScope,
  [first, last]: readonly [Day, Day],
  onSubtotal: (subtotal: Subtotal, clearingFirm: string) => void,
): Promise<void> {
  const emitIfCovered = (subtotal: Subtotal, nanos: number) => {
    const clearingFirm = arrangements.clearingFirmOf(subtotal.account, { day: subtotal.day, nanos });
    if (subtotal.executions > 0 && covers(subtotal.account, clearingFirm)) onSubtotal(subtotal, clearingFirm);
  };
  const splitDays = new Set<Day>();
  for (const subtotal of await rowsOfDays<Subtotal>(ledger, PREFIXES.subtotals, first, last)) {
    if (arrangements.changedOn(subtotal.account, subtotal.day)) splitDays.add(subtotal.day);
    else emitIfCovered(subtotal, 0);
  }
  // If a member changed its clearing firm during a day, that day's contracts are assigned one by one.
  for (const day of splitDays) {
    for await (const contract of contractsOn(ledger, day)) {
      if (contract.brokenOn !== undefined) continue;
      for (const subtotal of subtotalsOf(contract, 1)) {
        if (arrangements.changedOn(subtotal.account, day)) emitIfCovered(subtotal, contract.at.nanos);
      }
    }
  }
}
