// A member's exposure across all symbols, summed from one stored item for each symbol.

import { mayHaveJournal } from "../../../core/journal/may-have-journal.ts";
import { headOf } from "../../../core/journal/read.ts";
import { mapConcurrently } from "../../../core/platform/concurrency.ts";
import { type PackedItem, packItem, unpackItem } from "../../../core/projections/checkpoint.ts";
import { batchesAfter, type Cursor } from "../../../core/projections/cursor.ts";
import type { Services } from "../../../core/services.ts";
import { Table } from "../../../core/store/table.ts";
import type { Day } from "../../../engine/time.ts";
import type { Amount } from "../../../protocol/amounts.ts";
import { allMembers } from "../../members/members.ts";
import { readMemberSymbols } from "../../orders/views/member-symbols.ts";
import { recoverExposure } from "./recover-exposure.ts";
import { applyToExposure, openValueOf, type SymbolExposure } from "./symbol-exposure.ts";

/** The totals of a member's exposure in one symbol, as of the event `seq`. */
export interface ExposureTotals extends Pick<SymbolExposure, "day" | "purchases" | "sales"> {
  readonly symbol: string;
  readonly seq: number;
  readonly openValue: Amount;
  readonly openOrders: number;
}

/** One member's day across all symbols, in $0.0001. */
export interface Exposure {
  readonly purchases: bigint;
  readonly sales: bigint;
  readonly grossExecuted: bigint;
  readonly grossNotional: bigint;
  readonly openOrders: number;
  /** The symbols in which the member has open orders. */
  readonly symbols: readonly string[];
}

interface ExposureItem extends PackedItem {
  readonly seq: number;
  readonly totals: ExposureTotals;
}

/** The item's JSON, in which `stake` holds the symbol's exposure. Null if only the totals are stored. */
type SavedExposure = {
  cursor: Cursor;
  stake: Omit<SymbolExposure, "open"> & { open: ConstructorParameters<typeof Map>[0] };
} | null;

const SYMBOLS_AT_ONCE = 8;
const MEMBERS_AT_ONCE = 8;
/** If a stored exposure is more events behind than this, recovering it is cheaper than replaying them. */
const MAX_REPLAYED_EVENTS = 200_000;
/** More open orders would not fit in an item, so above this only the totals are stored. */
const MAX_SAVED_ORDERS = 25_000;

function tableOf(services: Services): Table<ExposureItem> {
  return new Table(services, "views");
}

function partitionOf(mpid: string): string {
  return `exposure/${mpid}`;
}

async function save(services: Services, mpid: string, symbol: string, cursor: Cursor, exposure: SymbolExposure) {
  const { day, purchases, sales, open } = exposure;
  const { seq } = cursor;
  const totals = { symbol, seq, day, purchases, sales, openValue: openValueOf(exposure), openOrders: open.size };
  const saved: SavedExposure =
    open.size > MAX_SAVED_ORDERS ? null : { cursor, stake: { ...exposure, open: [...open] } };
  await tableOf(services).put(
    { ...packItem({ pk: partitionOf(mpid), sk: symbol }, JSON.stringify(saved)), seq, totals },
    [{ absent: "seq" }, { attribute: "seq", below: seq }],
  );
  return totals;
}

/** Brings the stored exposure up to the journal's end. Undefined if the symbol has no journal. */
export async function updateExposure(
  services: Services,
  mpid: string,
  symbol: string,
): Promise<ExposureTotals | undefined> {
  if (!mayHaveJournal(services, symbol)) return undefined;
  const [item, { lastSeq }] = await Promise.all([
    tableOf(services).get({ pk: partitionOf(mpid), sk: symbol }),
    headOf(services, symbol),
  ]);
  if (lastSeq <= (item?.seq ?? 0)) return item?.totals;
  const saved = item && lastSeq - item.seq <= MAX_REPLAYED_EVENTS ? unpackItem<SavedExposure>(item) : null;
  if (saved === null) {
    const { cursor, exposure } = await recoverExposure(services, mpid, symbol);
    return save(services, mpid, symbol, cursor, exposure);
  }
  const exposure = { ...saved.stake, open: new Map(saved.stake.open) as SymbolExposure["open"] };
  let { cursor } = saved;
  for await (const { events, end } of batchesAfter(services, symbol, cursor)) {
    for (const event of events) applyToExposure(exposure, mpid, event);
    cursor = end;
    if (cursor.seq >= lastSeq) break;
  }
  return save(services, mpid, symbol, cursor, exposure);
}

export async function readStoredTotals(services: Services, mpid: string): Promise<ExposureTotals[]> {
  const items = await tableOf(services).all({ pk: partitionOf(mpid), attributes: ["totals"] });
  return items.map(({ totals }) => totals);
}

export function sumExposure(bySymbol: readonly ExposureTotals[], today: Day): Exposure {
  const sum = (amounts: readonly Amount[]) => amounts.reduce<bigint>((total, each) => total + BigInt(each), 0n);
  const todays = bySymbol.filter(({ day }) => day === today);
  const purchases = sum(todays.map((exposure) => exposure.purchases));
  const sales = sum(todays.map((exposure) => exposure.sales));
  return {
    purchases,
    sales,
    grossExecuted: purchases + sales,
    grossNotional: purchases + sales + sum(bySymbol.map(({ openValue }) => openValue)),
    openOrders: bySymbol.reduce((total, { openOrders }) => total + openOrders, 0),
    symbols: bySymbol.filter(({ openOrders }) => openOrders > 0).map(({ symbol }) => symbol),
  };
}

/**
 * The exposure at each journal's end, however far behind the projector is. `extraSymbols` are those that the projector
 * may not have seen yet.
 */
export async function currentExposure(
  services: Services,
  mpid: string,
  today: Day,
  extraSymbols: readonly string[] = [],
): Promise<Exposure> {
  const [projected, stored] = await Promise.all([readMemberSymbols(services, mpid), readStoredTotals(services, mpid)]);
  const symbols = [...new Set([...projected, ...stored.map(({ symbol }) => symbol), ...extraSymbols])];
  const bySymbol = await mapConcurrently(symbols, SYMBOLS_AT_ONCE, (symbol) => updateExposure(services, mpid, symbol));
  return sumExposure(
    bySymbol.flatMap((exposure) => exposure ?? []),
    today,
  );
}

/** Recomputes the stored exposure of each member in the symbol. */
export async function rebuildExposure(services: Services, symbol: string): Promise<void> {
  await mapConcurrently(await allMembers(services), MEMBERS_AT_ONCE, async ({ mpid }) => {
    const key = { pk: partitionOf(mpid), sk: symbol };
    if ((await tableOf(services).get(key)) === undefined) return;
    await tableOf(services).deleteAll([key]);
    await updateExposure(services, mpid, symbol);
  });
}
