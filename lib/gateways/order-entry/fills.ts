// Applies trades, routed fills and trade breaks to a session's orders.

import type { OwnBreak, OwnTrade } from "../../client/index.ts";
import type { Side } from "../../engine/commands.ts";
import type { BuyOrSell } from "../../engine/events.ts";
import { rejectSuspendedRequests } from "./completion.ts";
import { isOwnOrder } from "./correlation.ts";
import type { Liquidity, OrderEvent, ReportOf } from "./events.ts";
import { addFill, newOrderChain, type OrderChain, parseVenueId } from "./order-chain.ts";
import type { OrderEntryState } from "./state.ts";

type Execution = OwnTrade | ReportOf<"awayFill">;

interface Party {
  readonly clientOrderId: string;
  readonly side: Side;
  readonly openQuantity: number;
}

const BOTH_SIDES = ["buy", "sell"] as const;

/** An order that has been forgotten still gets its event, so it is rebuilt from the report. */
function findOrRecreateOrder<Attachment>(
  state: OrderEntryState<Attachment>,
  report: Execution | OwnBreak,
  party: Party,
): OrderChain<Attachment> {
  const { symbol, quantity } = report;
  const { clientOrderId, side, openQuantity } = party;
  const known = state.orderByVenueId(symbol, clientOrderId);
  if (known !== undefined) return known;
  const terms = { symbol, side, quantity: quantity + openQuantity };
  const order = newOrderChain<Attachment>(++state.meta.tickets, parseVenueId(clientOrderId).id, clientOrderId, terms);
  state.putOrder(order);
  if (openQuantity === 0) state.closeOrder(order, "filled");
  else order.status = "open";
  return order;
}

function executionIdOf({ symbol, tradeId }: OwnTrade | OwnBreak, side: BuyOrSell): string {
  return `${symbol}-${tradeId}${side === "buy" ? "B" : "S"}`;
}

function applyExecution<Attachment>(
  state: OrderEntryState<Attachment>,
  report: Execution,
  party: Party | undefined,
  details: { executionId: string; liquidity: Liquidity },
): OrderEvent<Attachment>[] {
  if (party === undefined || !isOwnOrder(state, party.clientOrderId)) return [];
  const { quantity, price } = report;
  const order = findOrRecreateOrder(state, report, party);
  addFill(order, quantity, price);
  order.open = party.openQuantity;
  if (order.open === 0) state.closeOrder(order, "filled");
  return [
    { type: "executed", order: { ...order }, quantity, price, ...details, report },
    ...rejectSuspendedRequests(state, order),
  ];
}

export function applyTrade<Attachment>(state: OrderEntryState<Attachment>, report: OwnTrade): OrderEvent<Attachment>[] {
  return BOTH_SIDES.flatMap((side) => {
    const liquidity = report.cross !== null ? "cross" : report.taker === side ? "removed" : "added";
    return applyExecution(state, report, report[side], { executionId: executionIdOf(report, side), liquidity });
  });
}

export function applyAwayFill<Attachment>(
  state: OrderEntryState<Attachment>,
  report: ReportOf<"awayFill">,
): OrderEvent<Attachment>[] {
  return applyExecution(state, report, report, { executionId: `${report.symbol}-${report.seq}R`, liquidity: "routed" });
}

export function applyBreak<Attachment>(state: OrderEntryState<Attachment>, report: OwnBreak): OrderEvent<Attachment>[] {
  const { quantity, price } = report;
  return BOTH_SIDES.flatMap((side): OrderEvent<Attachment>[] => {
    const clientOrderId = report[side]?.clientOrderId;
    if (clientOrderId === undefined || !isOwnOrder(state, clientOrderId)) return [];
    const order = findOrRecreateOrder(state, report, { clientOrderId, side, openQuantity: 0 });
    addFill(order, -quantity, price);
    order.broken += quantity;
    const executionId = executionIdOf(report, side);
    return [{ type: "broken", order: { ...order }, executionId, quantity, price, report }];
  });
}
