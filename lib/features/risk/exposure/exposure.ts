import { mayHaveJournal } from "../../../core/journal/journaled.ts";
import { headOf } from "../../../core/journal/read.ts";
import { mapConcurrently } from "../../../core/platform/concurrency.ts";
import { contentOf, type PackedItem, packedItem } from "../../../core/projections/checkpoint.ts";
import { batchesAfter, type Cursor } from "../../../core/projections/cursor.ts";
import type { Services } from "../../../core/services.ts";
import { Table } from "../../../core/store/table.ts";
import type { Day } from "../../../engine/time.ts";
import type { Amount } from "../../../protocol/amounts.ts";
import { allMembers } from "../../members/members.ts";
import { symbolsOf } from "../../orders/views/member-symbols.ts";
import { recoverExposure } from "./recover-exposure.ts";
import { applyToExposure, openValueOf, type SymbolExposure } from "./symbol-exposure.ts";

/** A stake's sums, as of the event `seq`. */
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
  /** Those with open orders. */
  readonly symbols: readonly string[];
}

interface StakeItem extends PackedItem {
  readonly seq: number;
  readonly totals: ExposureTotals;
}

type Saved = {
  cursor: Cursor;
  stake: Omit<SymbolExposure, "open"> & { open: ConstructorParameters<typeof Map>[0] };
} | null;

const SYMBOLS_AT_ONCE = 8;
const MEMBERS_AT_ONCE = 8;
/** Further behind than so many events, a stake is cheaper to make anew. */
const MAX_TAIL = 200_000;
/** More would not fit in an item, so only the totals are stored. */
const MAX_SAVED_ORDERS = 25_000;

function tableOf(services: Services): Table<StakeItem> {
  return new Table(services, "views");
}

function partitionOf(mpid: string): string {
  return `exposure/${mpid}`;
}

async function save(services: Services, mpid: string, symbol: string, cursor: Cursor, stake: SymbolExposure) {
  const { day, purchases, sales, open } = stake;
  const { seq } = cursor;
  const totals = { symbol, seq, day, purchases, sales, openValue: openValueOf(stake), openOrders: open.size };
  const saved: Saved = open.size > MAX_SAVED_ORDERS ? null : { cursor, stake: { ...stake, open: [...open] } };
  await tableOf(services).put(
    { ...packedItem({ pk: partitionOf(mpid), sk: symbol }, JSON.stringify(saved)), seq, totals },
    [{ absent: "seq" }, { attribute: "seq", below: seq }],
  );
  return totals;
}

/** Takes the stored stake to the journal's end. Undefined if the symbol has no journal. */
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
  const saved = item && lastSeq - item.seq <= MAX_TAIL ? contentOf<Saved>(item) : null;
  if (saved === null) {
    const { cursor, stake } = await recoverExposure(services, mpid, symbol);
    return save(services, mpid, symbol, cursor, stake);
  }
  const stake = { ...saved.stake, open: new Map(saved.stake.open) as SymbolExposure["open"] };
  let { cursor } = saved;
  for await (const { events, end } of batchesAfter(services, symbol, cursor)) {
    for (const event of events) applyToExposure(stake, mpid, event);
    cursor = end;
    if (cursor.seq >= lastSeq) break;
  }
  return save(services, mpid, symbol, cursor, stake);
}

export async function storedTotals(services: Services, mpid: string): Promise<ExposureTotals[]> {
  const items = await tableOf(services).all({ pk: partitionOf(mpid), attributes: ["totals"] });
  return items.map(({ totals }) => totals);
}

export function exposureOf(stakes: readonly ExposureTotals[], today: Day): Exposure {
  const sum = (amounts: readonly Amount[]) => amounts.reduce<bigint>((total, each) => total + BigInt(each), 0n);
  const todays = stakes.filter(({ day }) => day === today);
  const purchases = sum(todays.map((stake) => stake.purchases));
  const sales = sum(todays.map((stake) => stake.sales));
  return {
    purchases,
    sales,
    grossExecuted: purchases + sales,
    grossNotional: purchases + sales + sum(stakes.map(({ openValue }) => openValue)),
    openOrders: stakes.reduce((total, { openOrders }) => total + openOrders, 0),
    symbols: stakes.filter(({ openOrders }) => openOrders > 0).map(({ symbol }) => symbol),
  };
}

/** As of each journal's end, however far behind the projector is. `also` names symbols that it may not have seen. */
export async function currentExposure(
  services: Services,
  mpid: string,
  today: Day,
  also: readonly string[] = [],
): Promise<Exposure> {
  const [noted, stored] = await Promise.all([symbolsOf(services, mpid), storedTotals(services, mpid)]);
  const symbols = [...new Set([...noted, ...stored.map(({ symbol }) => symbol), ...also])];
  const stakes = await mapConcurrently(symbols, SYMBOLS_AT_ONCE, (symbol) => updateExposure(services, mpid, symbol));
  return exposureOf(
    stakes.flatMap((stake) => stake ?? []),
    today,
  );
}

/** Counts anew the stored exposure of each member in the symbol. */
export async function rebuildExposure(services: Services, symbol: string): Promise<void> {
  await mapConcurrently(await allMembers(services), MEMBERS_AT_ONCE, async ({ mpid }) => {
    const key = { pk: partitionOf(mpid), sk: symbol };
    if ((await tableOf(services).get(key)) === undefined) return;
    await tableOf(services).deleteAll([key]);
    await updateExposure(services, mpid, symbol);
  });
}
