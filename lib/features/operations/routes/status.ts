import { z } from "zod";
import { firmsRoutes } from "../../../api/routes/firms.ts";
import { openApiDocument } from "../../../core/http/openapi.ts";
import { Problem } from "../../../core/http/problem.ts";
import { ok, type Route, route } from "../../../core/http/route.ts";
import { clearingRoutes } from "../../clearing/index.ts";
import { complaintsRoutes } from "../../complaints/routes.ts";
import { montageRoutes } from "../../market-data/routes/montage.ts";
import { statisticsRoutes } from "../../market-data/routes/statistics.ts";
import { marketDataRoutes } from "../../market-data/routes/symbols.ts";
import { memberRoutes } from "../../members/routes/members.ts";
import { batchRoutes } from "../../orders/routes/batches.ts";
import { deliveryRoutes } from "../../orders/routes/deliveries.ts";
import { historyRoutes } from "../../orders/routes/history.ts";
import { crossRoutes } from "../../orders/routes/ipo.ts";
import { itsRoutes } from "../../orders/routes/its.ts";
import { orderTypeRoutes } from "../../orders/routes/order-types.ts";
import { orderRoutes } from "../../orders/routes/orders.ts";
import { quoteRoutes } from "../../orders/routes/quotes.ts";
import { reportRoutes } from "../../orders/routes/reports.ts";
import { riskRoutes } from "../../risk/routes/risk.ts";
import { linksRoutes } from "../../routing/routes.ts";
import { surveillanceRoutes } from "../../surveillance/routes.ts";
import { clockRoutes } from "./clock.ts";
import { commandRoutes } from "./commands.ts";

const MAX_FAULTS_LISTED = 10;

let document: object | undefined;

const health = route({
  name: "getHealth",
  summary: "Whether the venue is up",
  method: "GET",
  path: "/v1/health",
  access: "open",
  answers: { 200: ["It is", z.object({ status: z.literal("ok") })] },
  problems: { 503: "A local venue cannot store its data, runs on damaged data, or has a symbol that has stopped" },
  async handle({ services }) {
    const faults = services.faults?.() ?? [];
    if (faults.length === 0) return ok({ status: "ok" });
    const more = faults.length > MAX_FAULTS_LISTED ? [`${faults.length - MAX_FAULTS_LISTED} more have stopped`] : [];
    throw new Problem(503, "degraded", [...faults.slice(0, MAX_FAULTS_LISTED), ...more].join(". "));
  },
});

const openApi = route({
  name: "getOpenApi",
  summary: "This API as an OpenAPI 3.1 document",
  method: "GET",
  path: "/v1/openapi.json",
  access: "open",
  answers: { 200: ["The document", z.looseObject({ openapi: z.string() })] },
  async handle() {
    document ??= openApiDocument(ROUTES);
    return ok(document);
  },
});

/** Every route. Routing, access, validation and the OpenAPI document all come from this. */
export const ROUTES: readonly Route[] = [
  ...orderRoutes,
  ...batchRoutes,
  ...quoteRoutes,
  ...itsRoutes,
  ...deliveryRoutes,
  ...crossRoutes,
  ...historyRoutes,
  ...reportRoutes,
  ...marketDataRoutes,
  ...montageRoutes,
  ...statisticsRoutes,
  ...orderTypeRoutes,
  ...clockRoutes,
  ...commandRoutes,
  ...memberRoutes,
  ...firmsRoutes,
  ...riskRoutes,
  ...linksRoutes,
  ...complaintsRoutes,
  ...clearingRoutes,
  ...surveillanceRoutes,
  health,
  openApi,
];
