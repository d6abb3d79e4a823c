import type { Row } from "../../../core/projections/tree/run.ts";
import { sortable } from "../../../core/store/table.ts";
import type { Edition } from "../../../engine/commands.ts";
import type { Day } from "../../../engine/time.ts";
import { DOLLAR, type Shares } from "../../../engine/units.ts";
import { type Amount, sumOf } from "../../../protocol/amounts.ts";
import { type BlockCategory, blockCategoriesOf } from "../blocks.ts";
import type { Contract } from "../contract.ts";
import type { LiquidityFlag } from "../liquidity.ts";

/** The prefixes of the keys of the ledger's rows. */
export const PREFIXES = {
  /** Followed by the contract's sort key. The value is a `StoredContract`. */
  contracts: "contract/",
  /** Followed by the day. The value is the sort key just before that day's first contract. */
  dayStarts: "start/",
  /** Followed by the day, account, edition, liquidity flag and `belowDollar`. The value is a `Subtotal`. */
  subtotals: "subtotal/",
  /** Followed by the day and the category. The value is a `MeloCount`. */
  melo: "melo/",
  /** Followed by the `orderId` of an open midpoint order. The value is that id again, or `CLOSED`. */
  midpointOrders: "midpoint/",
} as const;

export const CLOSED = 0;

export interface StoredContract extends Contract {
  /** The sort key, in time order: the `tradeId`, or for other contracts the last `tradeId` and a counter. */
  readonly place: string;
}

/** An account's executions on one day that have the same rate and cycle. Rates are applied when it is read. */
export interface Subtotal {
  readonly day: Day;
  readonly account: string;
  readonly edition: Edition;
  readonly liquidity: LiquidityFlag | null;
  readonly belowDollar: boolean;
  readonly executions: number;
  readonly bought: Shares;
  readonly sold: Shares;
  readonly paid: Amount;
  readonly received: Amount;
}

export interface MeloCount {
  readonly day: Day;
  readonly category: BlockCategory | "all";
  readonly trades: number;
  readonly shares: Shares;
}

/** What a contract adds to the sums of its own day. A `count` of -1 subtracts it. */
export function subtotalsOf({ at: { day }, price, quantity, edition, buy, sell }: Contract, count: 1 | -1): Subtotal[] {
  return [buy, sell].map(({ account, liquidity, side }) => {
    const [bought, sold] = side === "buy" ? [count * quantity, 0] : [0, count * quantity];
    const sums = { executions: count, bought, sold, paid: bought * price, received: sold * price };
    return { day, account, edition, liquidity, belowDollar: price < DOLLAR, ...sums };
  });
}

export function totalRowsOf(contract: Contract, count: 1 | -1): Row[] {
  const { at, price, quantity, buy, sell } = contract;
  const [{ day }, shares] = [at, count * quantity];
  const rows = subtotalsOf(contract, count).map((subtotal): Row => {
    const { account, edition, liquidity, belowDollar } = subtotal;
    return [PREFIXES.subtotals + [sortable(day), account, edition, liquidity, belowDollar].join("/"), subtotal];
  });
  if (buy.liquidity !== "melo" && sell.liquidity !== "melo") return rows;
  for (const category of ["all", ...blockCategoriesOf(quantity, price * quantity)] as const) {
    rows.push([`${PREFIXES.melo}${sortable(day)}/${category}`, { day, category, trades: count, shares }]);
  }
  return rows;
}

function addSubtotals(older: Subtotal, newer: Subtotal): Subtotal {
  return {
    ...older,
    executions: older.executions + newer.executions,
    bought: older.bought + newer.bought,
    sold: older.sold + newer.sold,
    paid: sumOf(older.paid, newer.paid),
    received: sumOf(older.received, newer.received),
  };
}

function addCounts(older: MeloCount, newer: MeloCount): MeloCount {
  return { ...older, trades: older.trades + newer.trades, shares: older.shares + newer.shares };
}

export function combineRows(key: string, older: unknown, newer: unknown): unknown {
  if (key.startsWith(PREFIXES.subtotals)) return addSubtotals(older as Subtotal, newer as Subtotal);
  if (key.startsWith(PREFIXES.melo)) return addCounts(older as MeloCount, newer as MeloCount);
  if (key.startsWith(PREFIXES.dayStarts)) return older;
  return newer === CLOSED ? undefined : newer;
}
