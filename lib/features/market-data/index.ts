import type { Feature } from "../../core/feature.ts";
import { crossRoutes } from "./routes/crosses.ts";
import { montageRoutes } from "./routes/montage.ts";
import { statisticsRoutes } from "./routes/statistics.ts";
import { symbolRoutes } from "./routes/symbols.ts";
import { projectMarket } from "./views/market-replica.ts";
import { MARKET_ROWS } from "./views/rows.ts";

export const marketData: Feature = {
  name: "Market data",
  description: "Symbols, books, quotes, trades, bars, auctions and events.",
  routes: [...symbolRoutes, ...montageRoutes, ...statisticsRoutes, ...crossRoutes],
  history: MARKET_ROWS,
  project: projectMarket,
};
