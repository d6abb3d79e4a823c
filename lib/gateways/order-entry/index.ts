export type { OrderEvent, OrderEventOf } from "./events.ts";
export { isLive, ON_CROSS_TYPES, type OrderChain } from "./order-chain.ts";
export { OrderEntry, type OrderEntryRecord } from "./order-entry.ts";
export type { OrderTerms, Request } from "./requests.ts";
