// The fields that describe an order in every Execution Report.

import type { OrderChain, OrderTerms } from "../../order-entry/index.ts";
import type { Fields } from "../codec/writer.ts";
import { type FixAttachment, type OrderTags, tagsOf } from "./attachment.ts";
import { SIDE_CODES } from "./values.ts";

export const STATUS = {
  new: "0",
  partlyFilled: "1",
  filled: "2",
  cancelled: "4",
  replaced: "5",
  pendingCancel: "6",
  rejected: "8",
  pendingNew: "A",
  restated: "D",
  pendingReplace: "E",
} as const;

const PEG_CODES = { primary: "R", market: "P", midpoint: "M" } as const;

/** A break gives no shares back, so an order that was filled is over without being filled. */
export function statusOf({ status, executed, broken }: Readonly<OrderChain<FixAttachment>>): string {
  if (status === "pending") return STATUS.pendingNew;
  if (status === "open") return executed > 0 ? STATUS.partlyFilled : STATUS.new;
  return status === "filled" && broken > 0 ? STATUS.cancelled : STATUS[status];
}

function onlyIf(pattern: RegExp, value: string | undefined): string | undefined {
  return pattern.test(value ?? "") ? value : undefined;
}

/** An order's own tags, without the values that Nasdaq adds to standard fields: a standard engine rejects those. */
export function echoedTags(tags: OrderTags): Fields {
  const { Symbol: symbol, SymbolSfx, Side, Account, ClientID, Price, PegDifference, MaxFloor, MinQty, GroupID } = tags;
  return {
    ...{ Account, ClientID, Symbol: symbol, SymbolSfx, Side, Price, PegDifference, MaxFloor, MinQty, GroupID },
    ExecBroker: tags.ExecBroker ?? "INET",
    OrdType: onlyIf(/^[1-9A-IP]$/, tags.OrdType),
    TimeInForce: onlyIf(/^[0-6]$/, tags.TimeInForce),
    ExecInst: tags.ExecInst?.split(" ")
      .filter((code) => /^[0-9A-GIL-PR-W]$/.test(code))
      .join(" "),
    Rule80A: onlyIf(/^[A-FH-PR-UW-Z]$/, tags.Rule80A),
    DisplayInst: tags.DisplayInst,
    CrossTradeFlag: tags.CrossTradeFlag ?? (tags.TimeInForce === "7" ? "C" : undefined),
    CustomerType: onlyIf(/^R$/, tags.CustomerType),
  };
}

function timeInForceCode({ orderType = "limit", timeInForce = "SDAY" }: OrderTerms): string | undefined {
  if (["MOO", "LOO", "OIO"].includes(orderType)) return "2";
  if (["MOC", "LOC", "IO"].includes(orderType)) return undefined;
  if (timeInForce.endsWith("IOC")) return "3";
  if (timeInForce.endsWith("GTC")) return "1";
  return timeInForce === "SHEX" ? "6" : timeInForce === "SDAY" ? "5" : "0";
}

/** A drop copy does not have the order's original tags, so they are made from its terms. */
function tagsFromTerms(terms: OrderTerms, mpid: string): Fields {
  const { symbol, side, price, peg, orderType = "limit" } = terms;
  const isPegged = peg !== undefined && orderType !== "market";
  return {
    ClientID: mpid,
    Symbol: symbol,
    Side: SIDE_CODES[side],
    Price: price,
    MaxFloor: terms.displayQuantity,
    MinQty: terms.minQuantity,
    ExecBroker: terms.route ?? "INET",
    OrdType: isPegged ? "P" : price === undefined ? "1" : "2",
    TimeInForce: timeInForceCode(terms),
    ExecInst: isPegged ? PEG_CODES[peg] : undefined,
    CrossTradeFlag: ["MOC", "LOC", "IO"].includes(orderType) ? "C" : undefined,
  };
}

/** What every report says of its order. */
export function orderFields(order: Readonly<OrderChain<FixAttachment>>, mpid: string): Fields {
  const { terms, status, open, executed, broken } = order;
  const tags = tagsOf(order.note);
  return {
    OrderID: order.number,
    SecondaryOrderID: order.clientOrderId,
    ClOrdID: order.id,
    OrdStatus: statusOf(order),
    ...(tags === undefined ? tagsFromTerms(terms, mpid) : echoedTags(tags)),
    OrderQty: status === "open" || status === "filled" ? executed + broken + open : terms.quantity,
    LeavesQty: open,
    CumQty: executed,
    AvgPx: order.averagePrice ?? 0,
  };
}
