import type { Feature } from "../../core/feature.ts";
import { batchRoutes } from "./routes/batches.ts";
import { deliveryRoutes } from "./routes/deliveries.ts";
import { historyRoutes } from "./routes/history.ts";
import { ipoRoutes } from "./routes/ipo.ts";
import { itsRoutes } from "./routes/its.ts";
import { orderTypeRoutes } from "./routes/order-types.ts";
import { orderRoutes } from "./routes/orders.ts";
import { quoteRoutes } from "./routes/quotes.ts";
import { reportRoutes } from "./routes/reports.ts";
import { recordMemberSymbols } from "./views/member-symbols.ts";
import { ORDER_ROWS } from "./views/rows.ts";

export const orders: Feature = {
  name: "Orders",
  description: "Order entry, and a member's own orders, executions, positions and reports.",
  routes: [
    ...orderRoutes,
    ...batchRoutes,
    ...quoteRoutes,
    ...itsRoutes,
    ...deliveryRoutes,
    ...ipoRoutes,
    ...historyRoutes,
    ...reportRoutes,
    ...orderTypeRoutes,
  ],
  history: ORDER_ROWS,
  project: (services, symbol, { events }) => recordMemberSymbols(services, symbol, events),
};
