import type { Edition, Side } from "../../engine/commands.ts";
import type { AwayFillEvent, BuyOrSell, ErrorPositionEvent, TradeEvent } from "../../engine/events.ts";
import type { Day, Instant } from "../../engine/time.ts";
import type { Price, Shares } from "../../engine/units.ts";
import { type LiquidityFlag, liquidityOf } from "./liquidity.ts";

/** The routing broker. No MPID has lowercase letters, so none can clash with it. */
export const BROKER = "broker";
const ERROR_ACCOUNT = `${BROKER}:error`;

export interface ContractLeg {
  /** An MPID, or one of the routing broker's accounts. */
  readonly account: string;
  readonly side: Side;
  /** This and the flag are null for the routing broker, which pays no fees. */
  readonly clientOrderId: string | null;
  readonly liquidity: LiquidityFlag | null;
}

/** A locked-in trade. Each has a buyer and a seller, which is why the ledger sums to zero. */
export interface Contract extends Readonly<Record<BuyOrSell, ContractLeg>> {
  readonly at: Instant;
  readonly price: Price;
  readonly quantity: Shares;
  readonly edition: Edition;
  /** A trade here has an id, and one on another market has that market's name. */
  readonly tradeId: number | null;
  readonly venue: string | null;
  readonly brokenOn?: Day;
  /** Marks the copy that is listed under the later day on which the trade was broken. */
  readonly isReversal?: true;
}

export function isBrokerAccount(account: string): boolean {
  return account.startsWith(`${BROKER}:`);
}

function brokerLeg(account: string, side: Side): ContractLeg {
  return { account, side, clientOrderId: null, liquidity: null };
}

export function contractOfTrade(trade: TradeEvent, edition: Edition, midpointOrders: ReadonlySet<number>): Contract {
  const legOf = (party: BuyOrSell): ContractLeg => {
    const { mpid, side, clientOrderId, orderId } = trade[party];
    return { account: mpid, side, clientOrderId, liquidity: liquidityOf(trade, party, midpointOrders.has(orderId)) };
  };
  const { at, price, quantity, tradeId } = trade;
  return { at, price, quantity, edition, tradeId, venue: null, buy: legOf("buy"), sell: legOf("sell") };
}

/**
 * The broker's account for the other market takes the other side. An error position belongs to the broker's error
 * account, not to a member (Rule 4758(d)(2)).
 */
export function contractOfAwayFill(fill: AwayFillEvent | ErrorPositionEvent, edition: Edition): Contract {
  const { at, price, quantity, venue, side, mpid, clientOrderId } = fill;
  const own: ContractLeg =
    fill.type === "awayFill"
      ? { account: mpid, side, clientOrderId, liquidity: "routed" }
      : brokerLeg(ERROR_ACCOUNT, side);
  const other = brokerLeg(`${BROKER}:${venue}`, side === "buy" ? "sell" : "buy");
  const [buy, sell] = side === "buy" ? [own, other] : [other, own];
  return { at, price, quantity, edition, tradeId: null, venue, buy, sell };
}
