// The events that order entry gives to a protocol, which renders them as messages for its client.

import type { ExecutionReport, OwnBreak, OwnTrade } from "../../client/index.ts";
import type { Cause } from "../../engine/events.ts";
import type { OrderChain } from "./order-chain.ts";
import type { ChangeRequest, EnterRequest, LocalRequest, TradeNowRequest } from "./requests.ts";

export type { Cause };
export type ReportOf<Type extends ExecutionReport["type"]> = Extract<ExecutionReport, { type: Type }>;

interface WithOrder<Attachment> {
  /** The order just after the event. */
  readonly order: Readonly<OrderChain<Attachment>>;
}

interface Fill {
  /** Unique among the member's executions, and the same in a drop copy and in a break. */
  readonly executionId: string;
  readonly quantity: number;
  readonly price: string;
}

export type Liquidity = "added" | "removed" | "cross" | "routed";

/**
 * `report` is the venue's own, with its `time` and its feed's `seq`. `request` is missing where the session did not ask
 * for the change, and so always in a drop copy.
 */
export type OrderEvent<Attachment> =
  | (WithOrder<Attachment> & { type: "accepted"; report: ReportOf<"accepted">; request?: EnterRequest<Attachment> })
  | (WithOrder<Attachment> & {
      type: "rejected";
      cause: Cause;
      report?: ReportOf<"rejected">;
      request: EnterRequest<Attachment>;
    })
  | (WithOrder<Attachment> & {
      type: "replaced";
      previousId: string;
      priorityKept: boolean;
      report: ReportOf<"replaced" | "accepted">;
      request?: ChangeRequest<Attachment>;
    })
  | (WithOrder<Attachment> & {
      type: "cancelled";
      /** The shares removed. The order is still live if `order.open` is above 0. */
      quantity: number;
      cause: Cause;
      report?: ReportOf<"cancelled" | "rejected">;
      /** A replace, if it left no shares or its new order was refused. */
      request?: ChangeRequest<Attachment>;
    })
  | (WithOrder<Attachment> & {
      type: "suspended";
      cause: Cause;
      report: ReportOf<"suspended">;
      request?: ChangeRequest<Attachment>;
    })
  | (WithOrder<Attachment> & { type: "repriced"; report: ReportOf<"repriced"> })
  | (WithOrder<Attachment> & Fill & { type: "executed"; liquidity: Liquidity; report: OwnTrade | ReportOf<"awayFill"> })
  | (WithOrder<Attachment> & Fill & { type: "broken"; report: OwnBreak })
  | (WithOrder<Attachment> & { type: "tradeNow"; request: TradeNowRequest<Attachment> })
  | (Partial<WithOrder<Attachment>> & {
      /** Any change that is refused. The gateway's own reasons are in refusals.ts. */
      type: "cancelRejected";
      cause: Cause;
      report?: ReportOf<"rejected">;
      request: ChangeRequest<Attachment>;
    })
  | { type: "aside"; request: LocalRequest<Attachment> };

export type OrderEventOf<Attachment, Type extends OrderEvent<Attachment>["type"]> = Extract<
  OrderEvent<Attachment>,
  { type: Type }
>;
