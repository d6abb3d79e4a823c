import type { z } from "zod";
import type { clockSchema } from "../core/http/schemas/clock.ts";
import type { Role } from "../engine/commands.ts";
import type { StatusView } from "../features/market-data/queries/read-market.ts";
import type { MarketEventOf } from "../protocol/events.ts";

// What the REST API takes and answers.

export type { DepthView, QuoteView } from "../features/market-data/queries/read-market.ts";
export type { TradeView } from "../features/market-data/views/trade.ts";
export type { ExecutionView } from "../features/orders/views/execution.ts";
export type { OrderStatus, OrderView } from "../features/orders/views/order.ts";

export type ClockReading = Readonly<z.infer<typeof clockSchema>>;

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

export type { BarView as Bar } from "../features/market-data/queries/read-bars.ts";
export type { MarketRow } from "../features/market-data/queries/read-market-row.ts";
export type { StatisticsView as Statistics } from "../features/market-data/queries/read-statistics.ts";
export type {
  OrderTypesView as OrderTypesNow,
  OrderTypeView as OrderTypeTerms,
} from "../features/orders/queries/order-types.ts";
export type { PositionView as Position } from "../features/orders/queries/read-positions.ts";
export type * from "../features/orders/types.ts";
