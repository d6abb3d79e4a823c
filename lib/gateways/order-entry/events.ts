import type { ExecutionReport, OwnBreak, OwnTrade } from "../../client/index.ts";
import type { Cause } from "../../engine/events.ts";
import type { LocalRequest, ChangeRequest, EnterRequest, TradeNowRequest } from "./requests.ts";
import type { OrderChain } from "./order-chain.ts";

export type { Cause };
export type ReportOf<Type extends ExecutionReport["type"]> = Extract<ExecutionReport, { type: Type }>;

interface WithOrder<Attachment> {
  /** The order just after what the notice tells. */
  readonly order: Readonly<OrderChain<Attachment>>;
}

export interface Fill {
  /** Unique among the member's executions, and the same in a drop copy and in a break. */
  readonly executionId: string;
  readonly quantity: number;
  readonly price: string;
}

export type Liquidity = "added" | "removed" | "cross" | "routed";

/**
 * What a protocol tells its client. `report` is the venue's own, with its `time` and its feed's `seq`. `request` is
 * missing where the session did not ask for it, and so always in a drop copy.
 */
export type OrderEvent<Attachment> =
  | (WithOrder<Attachment> & { type: "accepted"; report: ReportOf<"accepted">; request?: EnterRequest<Attachment> })
  | (WithOrder<Attachment> & { type: "rejected"; cause: Cause; report?: ReportOf<"rejected">; request: EnterRequest<Attachment> })
  | (WithOrder<Attachment> & {
      type: "replaced";
      previousId: string;
      priorityKept: boolean;
      report: ReportOf<"replaced" | "accepted">;
      request?: ChangeRequest<Attachment>;
    })
  | (WithOrder<Attachment> & {
      type: "cancelled";
      /** The shares removed. The order lives on if `ticket.open` is above 0. */
      quantity: number;
      cause: Cause;
      report?: ReportOf<"cancelled" | "rejected">;
      /** A replace, if it left no shares or its new order was refused. */
      request?: ChangeRequest<Attachment>;
    })
  | (WithOrder<Attachment> & { type: "suspended"; cause: Cause; report: ReportOf<"suspended">; request?: ChangeRequest<Attachment> })
  | (WithOrder<Attachment> & { type: "repriced"; report: ReportOf<"repriced"> })
  | (WithOrder<Attachment> & Fill & { type: "executed"; liquidity: Liquidity; report: OwnTrade | ReportOf<"awayFill"> })
  | (WithOrder<Attachment> & Fill & { type: "broken"; report: OwnBreak })
  | (WithOrder<Attachment> & { type: "tradeNow"; request: TradeNowRequest<Attachment> })
  | (Partial<WithOrder<Attachment>> & {
      /** Any change that is refused. The desk's own reasons are in refusals.ts. */
      type: "cancelRejected";
      cause: Cause;
      report?: ReportOf<"rejected">;
      request: ChangeRequest<Attachment>;
    })
  | { type: "aside"; request: LocalRequest<Attachment> };

export type OrderEventOf<Attachment, Type extends OrderEvent<Attachment>["type"]> = Extract<OrderEvent<Attachment>, { type: Type }>;
