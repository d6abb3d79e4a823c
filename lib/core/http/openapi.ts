import { z } from "zod";
import { type ApiHooks, isRateLimited, type Route, type RouteAccess, takesIdempotencyKey } from "./route.ts";
import { problemSchema } from "./schemas/problem.ts";

type Json = Record<string, unknown>;
type ToJsonSchema = (schema: z.ZodType, io: "input" | "output") => Json;

const ACCESS_DESCRIPTIONS: Record<RouteAccess, string> = {
  open: "Needs no key.",
  anyone: "Needs no key, but one that is given must be valid.",
  keyHolder: "Needs a key, of any role.",
  member: "Needs a member's key.",
  operator: "Needs an operator's key.",
};

const SERVERS = [
  { url: "/", description: "The venue that serves this document" },
  { url: "http://127.0.0.1:4757", description: "A local venue, as `crossbook serve` starts it" },
];

const IDEMPOTENCY_KEY = {
  name: "Idempotency-Key",
  in: "header",
  description: "A retry with the same key takes no effect and gets the first answer",
  schema: { type: "string", minLength: 1, maxLength: 255 },
};

const PREFER = {
  name: "Prefer",
  in: "header",
  description: "Answer 202 as soon as the command is queued",
  schema: { type: "string", enum: ["respond-async"] },
};

/** Turns zod schemas into JSON Schema, and gathers those that have an id in `components`. */
function schemaConverter(components: Json): ToJsonSchema {
  return (schema, io) => {
    const text = JSON.stringify(z.toJSONSchema(z.tuple([schema]), { io }));
    const { $defs, prefixItems } = JSON.parse(text.replaceAll('"#/$defs/', '"#/components/schemas/'));
    Object.assign(components, $defs);
    return prefixItems[0];
  };
}

function parameters(location: "path" | "query", schema: z.ZodType | undefined, toJsonSchema: ToJsonSchema): Json[] {
  if (!(schema instanceof z.ZodObject)) return [];
  return Object.entries<z.ZodType>(schema.shape).map(([name, field]) => ({
    name,
    in: location,
    required: !field.safeParse(undefined).success,
    schema: toJsonSchema(field, "output"),
  }));
}

function problemsOf(route: Route): Record<number, string> {
  const { access, body } = route;
  const problems: Record<number, string> = { 400: "The request is malformed" };
  if (access !== "open") problems[401] = "The key is missing, unknown or revoked";
  if (access === "member" || access === "operator") problems[403] = "The key's role may not do this";
  if (body !== undefined) problems[413] = "The body is too large";
  if (body !== undefined) problems[415] = "The body is compressed";
  if (isRateLimited(route)) problems[429] = "The caller is over its rate. `Retry-After` has the seconds to wait";
  if (takesIdempotencyKey(route)) problems[422] = "The Idempotency-Key was used for another request";
  return { ...problems, ...route.problems };
}

function responses(route: Route, toJsonSchema: ToJsonSchema): Json {
  const response = (description: string, mediaType: string, schema: z.ZodType): Json => ({
    description,
    content: { [mediaType]: { schema: toJsonSchema(schema, "output") } },
  });
  const problem = (description: string): Json => response(description, "application/problem+json", problemSchema);
  return Object.fromEntries([
    ...Object.entries(route.responses).map(([status, [text, schema]]) => [
      status,
      response(text, "application/json", schema),
    ]),
    ...Object.entries(problemsOf(route)).map(([status, text]) => [status, problem(text)]),
    ["default", problem("The venue failed or is late")],
  ]);
}

function operation(route: Route, tag: string, toJsonSchema: ToJsonSchema): Json {
  const { body, access } = route;
  return {
    operationId: route.name,
    tags: [tag],
    summary: route.summary,
    description: ACCESS_DESCRIPTIONS[access],
    security: access === "open" ? [] : access === "anyone" ? [{}, { key: [] }] : [{ key: [] }],
    parameters: [
      ...parameters("path", route.params, toJsonSchema),
      ...parameters("query", route.query, toJsonSchema),
      ...(takesIdempotencyKey(route) ? [IDEMPOTENCY_KEY] : []),
      ...(202 in route.responses ? [PREFER] : []),
    ],
    ...(body !== undefined && {
      requestBody: {
        required: !body.safeParse({}).success,
        content: { "application/json": { schema: toJsonSchema(body, "input") } },
      },
    }),
    responses: responses(route, toJsonSchema),
  };
}

export function openApiDocument(features: readonly ApiHooks[]): Json {
  const schemas: Json = {};
  const toJsonSchema = schemaConverter(schemas);
  const paths: Record<string, Json> = {};
  for (const { name, routes } of features) {
    for (const route of routes) {
      paths[route.path] = { ...paths[route.path], [route.method.toLowerCase()]: operation(route, name, toJsonSchema) };
    }
  }
  return {
    openapi: "3.1.0",
    info: { title: "Crossbook", version: "1", description: "Order entry, market data and the venue's operation." },
    servers: SERVERS,
    tags: features.map(({ name, description }) => ({ name, description })),
    paths,
    components: { schemas, securitySchemes: { key: { type: "http", scheme: "bearer" } } },
  };
}
