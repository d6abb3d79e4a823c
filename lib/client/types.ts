import type { ProblemDocument } from "../core/transport/errors.ts";
import type { AttributeName, OrderTypeName, Peg, Role, TimeInForce } from "../engine/commands.ts";
import type { Phase } from "../engine/events.ts";
import type { QuoteView, StatusView } from "../features/market-data/read-market.ts";
import type { TradeView } from "../features/market-data/trade.ts";
import type { OrderView } from "../features/orders/views/order.ts";
import type { RouteView } from "../features/orders/views/order-types.ts";
import type { CommandOf } from "../protocol/commands.ts";
import type { MarketEventOf } from "../protocol/events.ts";
import type { ExecutionReport } from "../protocol/stream-messages.ts";

// What the REST API takes and answers.

export type { DepthView, QuoteView } from "../features/market-data/read-market.ts";
export type { ExecutionView, TradeView } from "../features/market-data/trade.ts";
export type { OrderStatus, OrderView } from "../features/orders/views/order.ts";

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

export interface ClockReading {
  readonly kind: "real" | "manual" | "scaled";
  readonly speed: number;
  readonly now: string;
}

export interface Identity {
  readonly role: Role | "operator";
  readonly mpid: string | null;
}

export interface NewKey extends Identity {
  readonly key: string;
  readonly keyId: string;
}

export type SymbolTerms = Omit<MarketEventOf<"listed">, "type" | "seq" | "time" | "settings">;
export type SymbolStatus = SymbolTerms & StatusView;

export interface Bar {
  readonly time: string;
  readonly open: string;
  readonly high: string;
  readonly low: string;
  readonly close: string;
  readonly volume: number;
  readonly vwap: string;
  readonly trades: number;
}

export interface Statistics
  extends Readonly<Record<"open" | "high" | "low" | "last" | "close" | "previousClose" | "vwap", string | null>> {
  readonly date: string;
  readonly volume: number;
  readonly trades: number;
}

export interface MarketRow extends Pick<QuoteView, "symbol" | "bid" | "bidSize" | "ask" | "askSize"> {
  readonly previousClose: string | null;
  readonly phase: Phase;
  readonly halted: boolean;
  readonly reason: string | null;
  readonly lastSale: TradeView | null;
  readonly statistics: Statistics;
}

export interface OrderTypeTerms {
  readonly name: OrderTypeName;
  readonly title: string;
  readonly rule: string;
  readonly price: "required" | "optional" | "none";
  readonly attributes: readonly AttributeName[];
  readonly pegs: readonly Peg[];
  readonly routes: readonly RouteView[];
  readonly timesInForce: readonly TimeInForce[];
  /** Why it cannot be entered now, if it cannot. */
  readonly refusal: string | null;
}

export interface OrderTypesNow {
  readonly hours: Readonly<Record<"systemOpen" | "marketOpen" | "marketClose" | "systemClose", string>> | null;
  readonly orderTypes: readonly OrderTypeTerms[];
}

export interface Position {
  readonly symbol: string;
  readonly shares: number;
  readonly bought: number;
  readonly sold: number;
  readonly cash: string;
}

export interface ReportFeed {
  readonly symbol: string;
  readonly last: number;
}

export interface PageQuery {
  readonly symbol?: string;
  readonly after?: string;
  readonly limit?: number;
}
