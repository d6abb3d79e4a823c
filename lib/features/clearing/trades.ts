import type { Paged } from "../../core/http/paging.ts";
import { type Day, formatDay } from "../../engine/time.ts";
import { DOLLAR, formatPrice } from "../../engine/units.ts";
import { formatInstant } from "../../protocol/eastern.ts";
import type { Scope } from "./accounts.ts";
import { type ContraOf, readContras } from "./anonymity.ts";
import { chargeAt, formatCharge } from "./charge.ts";
import type { Contract, Leg } from "./contract.ts";
import { contractsOn, type Ledger, type Reader, readLedger } from "./ledger.ts";
import { cursorOf, placeOf } from "./place.ts";
import type { ClearedTrade } from "./reports.ts";
import type { Filed } from "./rows.ts";
import { allAmendments, type DatedAmendment, scheduleOn, settlementDay } from "./schedule.ts";

export interface TradeQuery {
  readonly day: Day;
  readonly after?: string;
  /** Of contracts. Both sides of one are on the same page. */
  readonly limit: number;
}

interface Report {
  readonly scope: Scope;
  readonly amendments: readonly DatedAmendment[];
  readonly contraOf: ContraOf;
}

const MAX_SYMBOLS_A_PAGE = 100;

function coveredLegs({ arrangements, covers }: Scope, { at, buy, sell }: Contract): Leg[] {
  return [buy, sell].filter(({ account }) => covers(account, arrangements.clearingFirmOf(account, at)));
}

/** Up to `most` of the day's contracts that have a side in the scope. */
async function contractsOf(ledger: Ledger, scope: Scope, day: Day, after: string, most: number): Promise<Filed[]> {
  const contracts: Filed[] = [];
  for await (const contract of contractsOn(ledger, day, after)) {
    if (coveredLegs(scope, contract).length > 0 && contracts.push(contract) === most) break;
  }
  return contracts;
}

function sidesOf({ symbol, closedDays }: Ledger, contract: Contract, report: Report): ClearedTrade[] {
  const { at, price, quantity, tradeId, venue, edition } = contract;
  const { rates, settlementDays } = scheduleOn(report.amendments, at.day);
  const status = contract.isReversal ? "reversal" : contract.brokenOn === undefined ? "lockedIn" : "broken";
  const feeOf = ({ liquidity }: Leg) =>
    liquidity === null || status !== "lockedIn"
      ? 0n
      : chargeAt(rates[liquidity], price < DOLLAR, quantity, BigInt(price) * BigInt(quantity));
  return coveredLegs(report.scope, contract).map((leg) => ({
    account: leg.account,
    clearingFirm: report.scope.arrangements.clearingFirmOf(leg.account, at),
    symbol,
    time: formatInstant(at),
    settlementDate: formatDay(settlementDay(at.day, settlementDays[edition], closedDays)),
    tradeId,
    venue,
    clientOrderId: leg.clientOrderId,
    side: leg.side,
    quantity,
    price: formatPrice(price),
    liquidity: leg.liquidity,
    fee: formatCharge(feeOf(leg)),
    contra: report.contraOf(symbol, contract, leg),
    status,
  }));
}

/** By symbol and time. */
export async function readTrades(reader: Reader, scope: Scope, query: TradeQuery): Promise<Paged<ClearedTrade>> {
  const { services } = reader;
  const [from, after] = placeOf(query.after);
  const [amendments, contraOf] = await Promise.all([allAmendments(services), readContras(services, query.day, scope)]);
  const symbols = scope.symbols.filter((symbol) => symbol >= from);
  const items: ClearedTrade[] = [];
  let room = query.limit;
  for (const [index, symbol] of symbols.entries()) {
    if (index === MAX_SYMBOLS_A_PAGE) return { items, next: cursorOf(symbol, "") };
    const start = symbol === from ? after : "";
    const [ledger, found] = await readLedger(
      reader,
      symbol,
      async (ledger) => [ledger, await contractsOf(ledger, scope, query.day, start, room + 1)] as const,
    );
    const taken = found.slice(0, room);
    for (const contract of taken) items.push(...sidesOf(ledger, contract, { scope, amendments, contraOf }));
    if (found.length > room) return { items, next: cursorOf(symbol, taken.at(-1)?.place ?? start) };
    room -= taken.length;
  }
  return { items, next: null };
}
