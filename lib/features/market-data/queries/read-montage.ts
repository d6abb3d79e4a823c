import type { Services } from "../../../core/services.ts";
import { DEFAULT_LISTING } from "../../../engine/state/market-state.ts";
import { montageSide } from "../../../engine/systems/montage/display.ts";
import type { MontageSide } from "../../../engine/systems/montage/types.ts";
import { type Formatted, formatUnits } from "../../../protocol/events.ts";
import { currentMarket } from "../views/market-replica.ts";

export interface MontageView {
  /** Rises by one with each change of the display. */
  readonly seq: number;
  readonly bids: Formatted<MontageSide>;
  readonly asks: Formatted<MontageSide>;
}

/** Rule 4707(b) of 2003, from the displayed book alone. */
export async function readMontage(services: Services, symbol: string): Promise<MontageView> {
  const { book, summary } = await currentMarket(services, symbol);
  const listing = summary.listing ?? DEFAULT_LISTING;
  return {
    seq: summary.depthSeq,
    bids: formatUnits(montageSide(book.pieces("buy"), listing)),
    asks: formatUnits(montageSide(book.pieces("sell"), listing)),
  };
}
