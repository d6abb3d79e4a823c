import type { Route } from "../../core/http/route.ts";
import { firmRoutes } from "../../features/members/routes/firms.ts";
import { marketMakerRoutes } from "../../features/members/routes/market-makers.ts";

export const firmsRoutes: Route[] = [...firmRoutes, ...marketMakerRoutes];
