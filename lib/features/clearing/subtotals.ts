import type { Day } from "../../engine/time.ts";
import type { Scope } from "./accounts.ts";
import { contractsOn, type Ledger, rowsOfDays } from "./ledger.ts";
import { PREFIXES, type Subtotal, subtotalsOf } from "./rows.ts";

/** Hands `take` the scope's sums of those trade dates, each with the firm that cleared it. Several may be of one kind. */
export async function eachSubtotal(
  ledger: Ledger,
  { arrangements, covers }: Scope,
  [first, last]: readonly [Day, Day],
  take: (subtotal: Subtotal, clearingFirm: string) => void,
): Promise<void> {
  const offer = (subtotal: Subtotal, nanos: number) => {
    const clearingFirm = arrangements.clearingFirmOf(subtotal.account, { day: subtotal.day, nanos });
    if (subtotal.executions > 0 && covers(subtotal.account, clearingFirm)) take(subtotal, clearingFirm);
  };
  const splitDays = new Set<Day>();
  for (const subtotal of await rowsOfDays<Subtotal>(ledger, PREFIXES.subtotals, first, last)) {
    if (arrangements.changedOn(subtotal.account, subtotal.day)) splitDays.add(subtotal.day);
    else offer(subtotal, 0);
  }
  // A member that changed its clearing firm during a day has that day's contracts shared out one by one.
  for (const day of splitDays) {
    for await (const contract of contractsOn(ledger, day)) {
      if (contract.brokenOn !== undefined) continue;
      for (const subtotal of subtotalsOf(contract, 1)) {
        if (arrangements.changedOn(subtotal.account, day)) offer(subtotal, contract.at.nanos);
      }
    }
  }
}
