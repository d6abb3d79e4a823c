import type { APIGatewayProxyEventV2 } from "aws-lambda";
import { z } from "zod";
import { InvalidInput, validate } from "../../protocol/validation.ts";
import { chunksOf } from "../platform/concurrency.ts";
import { MAX_BODY_BYTES } from "../venue/limits.ts";
import { jsonLimitError } from "./limits/json-shape.ts";
import { fieldProblem, malformed, type Problem } from "./problem.ts";
import type { Route } from "./route.ts";

/** What is read of API Gateway's HTTP event, payload version 2. */
export interface HttpEvent
  extends Pick<APIGatewayProxyEventV2, "rawPath" | "rawQueryString" | "headers" | "body" | "isBase64Encoded"> {
  readonly requestContext: { readonly http: { readonly method: string } };
}

export interface Input {
  readonly params: unknown;
  readonly query: unknown;
  readonly body: unknown;
}

const CHECKED_AT_ONCE = 200;

const nothing = z.strictObject({});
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
    throw malformed("body", "must be text in UTF-8");
  }
}

/** A body is JSON whatever its `Content-Type` says, so that a plain `curl -d` works. None is the same as `{}`. */
function bodyOf(event: HttpEvent): unknown {
  const text = textOf(event);
  const fault = jsonLimitError(text);
  if (fault !== undefined) throw malformed("body", fault);
  try {
    return text.trim() === "" ? {} : JSON.parse(text);
  } catch (error) {
    throw malformed("body", `is not valid JSON: ${(error as Error).message}`);
  }
}

function queryOf(event: HttpEvent): Record<string, string> {
  if (event.rawQueryString === "") return {};
  const query = new Map<string, string>();
  for (const [name, value] of new URLSearchParams(event.rawQueryString)) {
    if (query.has(name)) throw malformed(name.slice(0, 40), "is given more than once");
    query.set(name, value);
  }
  return Object.fromEntries(query);
}

function checked(part: "path" | "query" | "body", schema: z.ZodType | undefined, input: unknown): unknown {
  if (schema === undefined && part !== "body" && Object.keys(input as object).length === 0) return input;
  try {
    return validate(schema ?? nothing, input);
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    const problems = error.problems.map(({ field, cause }) => ({
      field: field || part,
      cause: part === "query" && cause === "is not a known field" ? "is not a known query parameter" : cause,
    }));
    throw new InvalidInput(problems);
  }
}

function renumbered({ problems }: InvalidInput, first: number): InvalidInput {
  const inWhole = (field: string) => field.replace(/(?<=^commands\[)\d+/, (place) => String(first + Number(place)));
  return new InvalidInput(problems.map(({ field, cause }) => ({ field: inWhole(field), cause })));
}

/** A schema gathers every fault of a list, which can fill the memory. So a long one is checked a part at a time. */
function checkedBody({ body: schema, maxCommands: mostCommands }: Route, body: unknown): unknown {
  const given = (body as { commands?: unknown } | null)?.commands;
  if (mostCommands === undefined || !Array.isArray(given)) return checked("body", schema, body);
  if (given.length > mostCommands) throw malformed("commands", `must have at most ${mostCommands} items`);
  const checkedWith = (commands: unknown[]) =>
    checked("body", schema, { ...(body as object), commands }) as { commands: unknown[] };
  const rest = checkedWith([]);
  const commands = chunksOf(given, CHECKED_AT_ONCE).flatMap((part, index) => {
    try {
      return checkedWith(part).commands;
    } catch (error) {
      throw error instanceof InvalidInput ? renumbered(error, index * CHECKED_AT_ONCE) : error;
    }
  });
  return { ...rest, commands };
}

/** Reads a request by its route's schemas. What a route has no schema for must be absent. */
export function readInput(route: Route, params: Record<string, string>, event: HttpEvent): Input {
  return {
    params: checked("path", route.params, params),
    query: checked("query", route.query, queryOf(event)),
    body: checkedBody(route, bodyOf(event)),
  };
}

export function prefersAsync(event: HttpEvent): boolean {
  return /(^|,)\s*respond-async\s*($|[,;])/i.test(event.headers.prefer ?? "");
}
