// The request and response types of the order routes.

import type { ProblemDocument } from "../../core/transport/errors.ts";
import type { CommandOf } from "../../protocol/commands.ts";
import type { ExecutionReport } from "../../protocol/stream-messages.ts";
import type { OrderView } from "./views/order.ts";

type FromMember<Command> = Omit<Command, "type" | "at" | "mpid" | "role">;

export type NewOrder = FromMember<CommandOf<"order">>;
export type NewQuote = FromMember<CommandOf<"quote">>;
export type OrderName = Pick<NewOrder, "symbol" | "clientOrderId">;
export type Replacement = FromMember<CommandOf<"replace">>;
export type Cancellation = FromMember<CommandOf<"cancel">>;
export type OfferingAction = FromMember<CommandOf<"ipo">>;

export type BatchCommand =
  | (NewOrder & { readonly type?: "order" })
  | (Replacement & { readonly type: "replace" })
  | (Cancellation & { readonly type: "cancel" })
  | (OrderName & { readonly type: "tradeNow" });

export interface OwnEvents {
  readonly events: readonly ExecutionReport[];
}

export interface Outcome extends OwnEvents {
  readonly order: OrderView;
}

export type BatchResult =
  (Outcome & { readonly status: 200 | 201 }) | { readonly status: number; readonly problem: ProblemDocument };

export interface ReportFeed {
  readonly symbol: string;
  readonly last: number;
}

export interface PageQuery {
  readonly symbol?: string;
  readonly after?: string;
  readonly limit?: number;
}
