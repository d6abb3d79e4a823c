// The REST API's handler: it finds the route, authorizes the caller, applies the rate limits and runs the route.

import { InvalidInput } from "../../protocol/validation.ts";
import type { Services } from "../services.ts";
import { bearerKey, newKey } from "../venue/keys.ts";
import { MEMBER_LIMITS } from "../venue/limits.ts";
import { authorize } from "./access.ts";
import { runIdempotently } from "./idempotency.ts";
import { rateLimiterFinder } from "./limits/rate-limiter.ts";
import { Problem } from "./problem.ts";
import { bodyBytes, type HttpEvent, prefersAsync, readInput } from "./request.ts";
import {
  type ApiHooks,
  type Attempt,
  type Call,
  isRateLimited,
  type Reply,
  routesOf,
  takesIdempotencyKey,
} from "./route.ts";
import { type Match, routeFinder } from "./route-matching.ts";

export interface HttpResult<Body = string> {
  readonly statusCode: number;
  readonly headers: Record<string, string>;
  readonly body: Body;
}

export interface Timeouts {
  /** How long a request waits for the matcher. An operator's request may run a whole cross, so it waits longer. */
  readonly memberMillis: number;
  readonly operatorMillis: number;
}

/** API Gateway gives up after 30 seconds. */
const TIMEOUTS: Timeouts = { memberMillis: 10_000, operatorMillis: 26_000 };

type AuthorizedRequest = Match & Pick<Call, "caller" | "rateLimiter" | "features">;

async function runRoute(
  services: Services,
  event: HttpEvent,
  request: AuthorizedRequest,
  timeouts: Timeouts,
): Promise<Reply> {
  const { route, params, caller, rateLimiter, features } = request;
  const startedAt = services.epochMillis();
  const { authorization, "idempotency-key": idempotencyKey } = event.headers;
  const input = readInput(route, params, event);
  const deadlineEpochMillis =
    startedAt + (route.access === "operator" ? timeouts.operatorMillis : timeouts.memberMillis);
  const { query, body } = input;
  const respondAsync = prefersAsync(event);
  const run = (attempt: Attempt) =>
    route.handle({
      services,
      features,
      caller,
      rateLimiter,
      params: input.params,
      query,
      body,
      respondAsync,
      deadlineEpochMillis,
      attempt,
    });
  if (idempotencyKey === undefined || caller === undefined || !takesIdempotencyKey(route)) return run({ newKey });
  return runIdempotently(
    services,
    { idempotencyKey, caller, bearerKey: bearerKey(authorization) ?? "", route, input },
    run,
  );
}

function problemOf(services: Services, error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof InvalidInput) {
    return new Problem(400, "invalidInput", error.message, { errors: [...error.problems] });
  }
  services.logger.error("A request failed", { error });
  services.count("ApiErrors");
  const detail = "The venue failed, and the request may or may not have taken effect. It is safe to send it again";
  return new Problem(500, "internalError", `${detail} with the same clientOrderId or Idempotency-Key`);
}

function toHttpResult({ status, body, headers }: Reply, mediaType: string): HttpResult<object> {
  const defaultHeaders = {
    "content-type": mediaType,
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
  };
  return { statusCode: status, headers: Object.assign(defaultHeaders, headers), body };
}

/** Answers API Gateway's HTTP events, payload version 2. It never throws. */
export function apiHandler(
  services: Services,
  features: readonly ApiHooks[],
  timeouts = TIMEOUTS,
  limits = MEMBER_LIMITS,
): (event: HttpEvent) => Promise<HttpResult> {
  const handle = unencodedApiHandler(services, features, timeouts, limits);
  return async (event) => {
    const { statusCode, headers, body } = await handle(event);
    return { statusCode, headers, body: JSON.stringify(body) };
  };
}

/** As `apiHandler`, for a server that turns the body into JSON itself. */
export function unencodedApiHandler(
  services: Services,
  features: readonly ApiHooks[],
  timeouts = TIMEOUTS,
  limits = MEMBER_LIMITS,
): (event: HttpEvent) => Promise<HttpResult<object>> {
  const findRoute = routeFinder(routesOf(features));
  const findRateLimiter = rateLimiterFinder(services, limits);
  return async (event) => {
    try {
      const { route, params } = findRoute(event.requestContext.http.method, event.rawPath);
      const caller = await authorize(services, route.access, event.headers.authorization);
      const rateLimiter = findRateLimiter(caller, route);
      const serve = () => runRoute(services, event, { route, params, caller, rateLimiter, features }, timeouts);
      const reply = await (isRateLimited(route, caller) ? rateLimiter.run(bodyBytes(event), serve) : serve());
      return toHttpResult(reply, "application/json");
    } catch (error) {
      const { document, headers } = problemOf(services, error);
      return toHttpResult({ status: document.status, body: document, headers }, "application/problem+json");
    }
  };
}
