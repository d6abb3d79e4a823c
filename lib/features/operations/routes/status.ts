import { z } from "zod";
import { openApiDocument } from "../../../core/http/openapi.ts";
import { Problem } from "../../../core/http/problem.ts";
import { type Call, ok, route } from "../../../core/http/route.ts";

const MAX_ERRORS_LISTED = 10;

const documents = new WeakMap<Call["features"], object>();

const health = route({
  name: "getHealth",
  summary: "Whether the venue is up",
  method: "GET",
  path: "/v1/health",
  access: "open",
  responses: { 200: ["The venue is up", z.object({ status: z.literal("ok") })] },
  problems: { 503: "A local venue cannot store its data, runs on damaged data, or has a symbol that has stopped" },
  async handle({ services }) {
    const errors = services.degradedReasons?.() ?? [];
    if (errors.length === 0) return ok({ status: "ok" });
    const more = errors.length > MAX_ERRORS_LISTED ? [`${errors.length - MAX_ERRORS_LISTED} more have stopped`] : [];
    throw new Problem(503, "degraded", [...errors.slice(0, MAX_ERRORS_LISTED), ...more].join(". "));
  },
});

const openApi = route({
  name: "getOpenApi",
  summary: "This API as an OpenAPI 3.1 document",
  method: "GET",
  path: "/v1/openapi.json",
  access: "open",
  responses: { 200: ["The document", z.looseObject({ openapi: z.string() })] },
  async handle({ features }) {
    const document = documents.get(features) ?? openApiDocument(features);
    documents.set(features, document);
    return ok(document);
  },
});

export const statusRoutes = [health, openApi];
