import { z } from "zod";
import { openApiDocument } from "./openapi.ts";
import { Problem } from "./problem.ts";
import { ok, type Route, route } from "./route.ts";
import { batchRoutes } from "./routes/batches.ts";
import { clearingRoutes } from "./routes/clearing.ts";
import { clockRoutes } from "./routes/clock.ts";
import { commandRoutes } from "./routes/commands.ts";
import { complaintsRoutes } from "./routes/complaints.ts";
import { crossRoutes } from "./routes/crosses.ts";
import { deliveryRoutes } from "./routes/deliveries.ts";
import { firmsRoutes } from "./routes/firms.ts";
import { historyRoutes } from "./routes/history.ts";
import { itsRoutes } from "./routes/its.ts";
import { linksRoutes } from "./routes/links.ts";
import { marketDataRoutes } from "./routes/market-data.ts";
import { memberRoutes } from "./routes/members.ts";
import { montageRoutes } from "./routes/montage.ts";
import { orderTypeRoutes } from "./routes/order-types.ts";
import { orderRoutes } from "./routes/orders.ts";
import { quoteRoutes } from "./routes/quotes.ts";
import { reportRoutes } from "./routes/reports.ts";
import { riskRoutes } from "./routes/risk.ts";
import { statisticsRoutes } from "./routes/statistics.ts";
import { surveillanceRoutes } from "./routes/surveillance.ts";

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
