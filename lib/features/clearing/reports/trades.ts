import type { Paged } from "../../../core/http/paging.ts";
import { type Day, formatDay } from "../../../engine/time.ts";
import { DOLLAR, formatPrice } from "../../../engine/units.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import type { ReportScope } from "../accounts.ts";
import { type ContraOf, readContras } from "../anonymity.ts";
import { chargeAt, formatCharge } from "../charge.ts";
import type { Contract, ContractLeg } from "../contract.ts";
import { allAmendments, type DatedAmendment, scheduleOn, settlementDay } from "../fee-schedule.ts";
import { contractsOn, type Ledger, type LedgerReader, readLedger } from "../ledger/ledger.ts";
import type { StoredContract } from "../ledger/rows.ts";
import type { ClearedTrade } from "../types.ts";
import { decodeReportCursor, encodeReportCursor } from "./cursor.ts";

export interface TradeQuery {
  readonly day: Day;
  readonly after?: string;
  /** Counts contracts. Both sides of a contract are on the same page. */
  readonly limit: number;
}

interface ReportContext {
  readonly scope: ReportScope;
  readonly amendments: readonly DatedAmendment[];
  readonly contraOf: ContraOf;
}

const MAX_SYMBOLS_PER_PAGE = 100;

function coveredLegs({ arrangements, covers }: ReportScope, { at, buy, sell }: Contract): ContractLeg[] {
  return [buy, sell].filter(({ account }) => covers(account, arrangements.clearingFirmOf(account, at)));
}

/** Up to `limit` of the day's contracts that have a side in the scope. */
async function contractsOf(
  ledger: Ledger,
  scope: ReportScope,
  day: Day,
  after: string,
  limit: number,
): Promise<StoredContract[]> {
  const contracts: StoredContract[] = [];
  for await (const contract of contractsOn(ledger, day, after)) {
    if (coveredLegs(scope, contract).length > 0 && contracts.push(contract) === limit) break;
  }
  return contracts;
}

function clearedSidesOf({ symbol, closedDays }: Ledger, contract: Contract, report: ReportContext): ClearedTrade[] {
  const { at, price, quantity, tradeId, venue, edition } = contract;
  const { rates, settlementDays } = scheduleOn(report.amendments, at.day);
  const status = contract.isReversal ? "reversal" : contract.brokenOn === undefined ? "lockedIn" : "broken";
  const feeOf = ({ liquidity }: ContractLeg) =>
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
export async function readClearedTrades(
  reader: LedgerReader,
  scope: ReportScope,
  query: TradeQuery,
): Promise<Paged<ClearedTrade>> {
  const { services } = reader;
  const [from, after] = decodeReportCursor(query.after);
  const [amendments, contraOf] = await Promise.all([allAmendments(services), readContras(services, query.day, scope)]);
  const symbols = scope.symbols.filter((symbol) => symbol >= from);
  const items: ClearedTrade[] = [];
  let remaining = query.limit;
  for (const [index, symbol] of symbols.entries()) {
    if (index === MAX_SYMBOLS_PER_PAGE) return { items, next: encodeReportCursor(symbol, "") };
    const start = symbol === from ? after : "";
    const [ledger, found] = await readLedger(
      reader,
      symbol,
      async (ledger) => [ledger, await contractsOf(ledger, scope, query.day, start, remaining + 1)] as const,
    );
    const taken = found.slice(0, remaining);
    for (const contract of taken) items.push(...clearedSidesOf(ledger, contract, { scope, amendments, contraOf }));
    if (found.length > remaining) return { items, next: encodeReportCursor(symbol, taken.at(-1)?.place ?? start) };
    remaining -= taken.length;
  }
  return { items, next: null };
}
