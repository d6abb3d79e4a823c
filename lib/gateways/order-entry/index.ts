export { OrderEntry, type OrderEntryOptions, type OrderEntryRecord } from "./order-entry.ts";
export type { Cause, Fill, Liquidity, OrderEvent, OrderEventOf, ReportOf } from "./events.ts";
export type * from "./requests.ts";
export { isLive, type OrderChain, type OrderStatus } from "./order-chain.ts";
