// Works out which order and which request an execution report belongs to.

import type { BatchCommand, ExecutionReport } from "../../client/index.ts";
import { parsePrice } from "../../protocol/fields.ts";
import type { ReportOf } from "./events.ts";
import { type OrderChain, parseVenueId, sharesTraded } from "./order-chain.ts";
import type { ChangeRequest } from "./requests.ts";
import type { OrderEntryState, PendingRequest } from "./state.ts";

// A report names the order, and not the request. But an order has at most one command of each type in a batch, and
// while one waits only a whole cancel may follow it. So type and terms tell which request a report answers.

export function cancelsAll(command: BatchCommand | undefined): boolean {
  return command?.type === "cancel" && command.quantity === undefined;
}

function hasTermsOf(command: BatchCommand | undefined, report: ReportOf<"replaced">): boolean {
  if (command?.type !== "replace") return false;
  const { price, quantity = report.quantity, side = report.side } = command;
  const isPrice = price === undefined || parsePrice(price) === parsePrice(report.price ?? 0);
  return isPrice && quantity === report.quantity && side === report.side;
}

function findCancelRequest<Attachment>(
  inFlight: PendingRequest<Attachment>[],
  order: OrderChain<Attachment>,
  report: ReportOf<"cancelled">,
) {
  if (report.reason !== "requested") return undefined;
  const cancels = inFlight.filter(({ command }) => command?.type === "cancel");
  if (report.openQuantity > 0) return cancels.find(({ command }) => !cancelsAll(command));
  const leavesNothing = ({ request }: PendingRequest<Attachment>) =>
    request.type === "replace" && request.quantity !== undefined && request.quantity <= sharesTraded(order);
  // A whole cancel goes before a re-entry, which must not bring the order back.
  const whole = cancels.find(({ request, command }) => request.type === "cancel" && cancelsAll(command));
  return whole ?? cancels[0] ?? inFlight.find(leavesNothing);
}

export function findAnsweredRequest<Attachment>(
  state: OrderEntryState<Attachment>,
  report: ExecutionReport,
): PendingRequest<Attachment> | undefined {
  if (!("clientOrderId" in report)) return undefined;
  const order = state.orderByVenueId(report.symbol, report.clientOrderId ?? "");
  if (order?.clientOrderId !== report.clientOrderId) return undefined;
  const inFlight = state.pendingFor(order).filter(({ stage, command }) => stage !== "queued" && command !== undefined);
  const ofType = (type: string, stage: PendingRequest<Attachment>["stage"]) =>
    inFlight.find((pending) => pending.command?.type === type && pending.stage === stage);
  switch (report.type) {
    case "accepted":
      return ofType("order", "sent");
    case "rejected":
      return ofType(report.request, "sent") ?? ofType(report.request, "waiting");
    case "suspended":
      return ofType(report.request, "sent");
    case "replaced":
      return inFlight.find(({ command }) => hasTermsOf(command, report));
    case "cancelled":
      return findCancelRequest(inFlight, order, report);
    default:
      return undefined;
  }
}

/** A session has its own orders, and a drop copy all of the member's. */
export function isOwnOrder(state: OrderEntryState<unknown>, clientOrderId: string): boolean {
  return state.isDropCopy || parseVenueId(clientOrderId).tag === state.meta.tag;
}

export function isOwnReport(state: OrderEntryState<unknown>, report: ExecutionReport): boolean {
  const parties = report.type === "trade" || report.type === "tradeBroken" ? [report.buy, report.sell] : [report];
  return parties.some((party) => party && "clientOrderId" in party && isOwnOrder(state, party.clientOrderId ?? ""));
}

/** A report's order, and the request that it answers. */
export interface ReportTarget<Attachment> {
  readonly state: OrderEntryState<Attachment>;
  readonly order: OrderChain<Attachment>;
  readonly pending: PendingRequest<Attachment> | undefined;
}

/** The client's cancel, replace or Trade Now, if the pending request is one. */
export function clientChangeRequest<Attachment>(
  pending: PendingRequest<Attachment> | undefined,
): ChangeRequest<Attachment> | undefined {
  return pending !== undefined && !pending.imposed && "orderId" in pending.request ? pending.request : undefined;
}
