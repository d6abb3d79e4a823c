// Parses and validates the path, query and body of an HTTP request.

import type { APIGatewayProxyEventV2 } from "aws-lambda";
import { z } from "zod";
import { InvalidInput, validate } from "../../protocol/validation.ts";
import { chunksOf } from "../platform/concurrency.ts";
import { MAX_BODY_BYTES } from "../venue/limits.ts";
import { jsonLimitError } from "./limits/json-shape.ts";
import { fieldProblem, malformedField, type Problem } from "./problem.ts";
import type { Route } from "./route.ts";

/** The fields that are read from API Gateway's HTTP event, payload version 2. */
export interface HttpEvent
  extends Pick<APIGatewayProxyEventV2, "rawPath" | "rawQueryString" | "headers" | "body" | "isBase64Encoded"> {
  readonly requestContext: { readonly http: { readonly method: string } };
}

export interface Input {
  readonly params: unknown;
  readonly query: unknown;
  readonly body: unknown;
}

const COMMANDS_PER_VALIDATION = 200;

const emptySchema = z.strictObject({});
const utf8 = new TextDecoder("utf-8", { fatal: true });

export function bodyBytes({ body, isBase64Encoded }: HttpEvent): number {
  return Buffer.byteLength(body ?? "", isBase64Encoded ? "base64" : "utf8");
}

export function bodyTooLarge(): Problem {
  return fieldProblem(413, "bodyTooLarge", { field: "body", cause: `must be at most ${MAX_BODY_BYTES} bytes` });
}

function textOf(event: HttpEvent): string {
  const { body, isBase64Encoded, headers } = event;
  if (bodyBytes(event) > MAX_BODY_BYTES) throw bodyTooLarge();
  if (body && !/^(identity)?$/i.test(headers["content-encoding"] ?? "")) {
    const cause = "must be left out, as the venue takes no compressed body";
    throw fieldProblem(415, "compressedBody", { field: "Content-Encoding", cause });
  }
  try {
    return isBase64Encoded ? utf8.decode(Buffer.from(body ?? "", "base64")) : (body ?? "");
  } catch {
    throw malformedField("body", "must be text in UTF-8");
  }
}

/** A body is JSON whatever its `Content-Type` says, so that a plain `curl -d` works. An empty body counts as `{}`. */
function bodyOf(event: HttpEvent): unknown {
  const text = textOf(event);
  const limitError = jsonLimitError(text);
  if (limitError !== undefined) throw malformedField("body", limitError);
  try {
    return text.trim() === "" ? {} : JSON.parse(text);
  } catch (error) {
    throw malformedField("body", `is not valid JSON: ${(error as Error).message}`);
  }
}

function queryOf(event: HttpEvent): Record<string, string> {
  if (event.rawQueryString === "") return {};
  const query = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(event.rawQueryString)) {
    if (query.has(name)) throw malformedField(name.slice(0, 40), "is given more than once");
    query.set(name, value);
  }
  return Object.fromEntries(query);
}

function validatePart(part: "path" | "query" | "body", schema: z.ZodType | undefined, input: unknown): unknown {
  if (schema === undefined && part !== "body" && Object.keys(input as object).length === 0) return input;
  try {
    return validate(schema ?? emptySchema, input);
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    const problems = error.problems.map(({ field, cause }) => ({
      field: field || part,
      cause: part === "query" && cause === "is not a known field" ? "is not a known query parameter" : cause,
    }));
    throw new InvalidInput(problems);
  }
}

function offsetIndexes({ problems }: InvalidInput, first: number): InvalidInput {
  const offsetField = (field: string) => field.replace(/(?<=^commands\[)\d+/, (index) => String(first + Number(index)));
  return new InvalidInput(problems.map(({ field, cause }) => ({ field: offsetField(field), cause })));
}

/** A schema collects every error in a list, which can exhaust memory. So a long list is validated in chunks. */
function validateBody({ body: schema, maxCommands }: Route, body: unknown): unknown {
  const given = (body as { commands?: unknown } | null)?.commands;
  if (maxCommands === undefined || !Array.isArray(given)) return validatePart("body", schema, body);
  if (given.length > maxCommands) throw malformedField("commands", `must have at most ${maxCommands} items`);
  const validateWith = (commands: unknown[]) =>
    validatePart("body", schema, { ...(body as object), commands }) as { commands: unknown[] };
  const rest = validateWith([]);
  const commands = chunksOf(given, COMMANDS_PER_VALIDATION).flatMap((part, index) => {
    try {
      return validateWith(part).commands;
    } catch (error) {
      throw error instanceof InvalidInput ? offsetIndexes(error, index * COMMANDS_PER_VALIDATION) : error;
    }
  });
  return { ...rest, commands };
}

/** Validates a request against its route's schemas. A part for which the route has no schema must be empty. */
export function readInput(route: Route, params: Record<string, string>, event: HttpEvent): Input {
  return {
    params: validatePart("path", route.params, params),
    query: validatePart("query", route.query, queryOf(event)),
    body: validateBody(route, bodyOf(event)),
  };
}

export function prefersAsync(event: HttpEvent): boolean {
  return /(^|,)\s*respond-async\s*($|[,;])/i.test(event.headers.prefer ?? "");
}
