import { mapConcurrently } from "../../../core/platform/concurrency.ts";
import type { Services } from "../../../core/services.ts";
import { formatAmount } from "../../../protocol/amounts.ts";
import { readMemberSymbols } from "../views/member-symbols.ts";
import type { PositionRecord } from "../views/position.ts";
import { ORDER_HISTORY, positionKey } from "../views/rows.ts";

export interface PositionView {
  readonly symbol: string;
  readonly shares: number;
  readonly bought: number;
  readonly sold: number;
  readonly cash: string;
}

const READS_AT_ONCE = 25;

/** The sum of the member's fills, in each symbol where it has any. */
export async function readPositions(services: Services, mpid: string): Promise<PositionView[]> {
  const positions = await mapConcurrently(await readMemberSymbols(services, mpid), READS_AT_ONCE, async (symbol) => {
    const position = await ORDER_HISTORY.read(services, symbol, (tree) =>
      tree.get<PositionRecord>(positionKey(mpid), () => false),
    );
    if (position === undefined) return [];
    const { bought, sold, cash } = position;
    return [{ symbol, shares: bought - sold, bought, sold, cash: formatAmount(cash) }];
  });
  return positions.flat();
}
