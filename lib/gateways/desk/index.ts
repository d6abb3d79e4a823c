export { OrderEntry, type OrderEntryOptions, type OrderEntryRecord } from "./desk.ts";
export type { Cause, Fill, Liquidity, OrderEvent, OrderEventOf, ReportOf } from "./notices.ts";
export type * from "./requests.ts";
export { isLive, type OrderChain, type OrderStatus } from "./ticket.ts";
