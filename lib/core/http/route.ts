// How a REST route is declared, and the hooks by which a feature extends the API.

import type { z } from "zod";
import type { Day, Instant } from "../../engine/time.ts";
import type { Services } from "../services.ts";
import type { StreamHooks } from "../streaming/hooks.ts";
import type { Caller } from "../venue/keys.ts";
import type { SymbolCommand } from "./dispatch.ts";
import type { MemberRateLimiter } from "./limits/rate-limiter.ts";
import type { Problem } from "./problem.ts";

type Method = "GET" | "POST" | "PATCH" | "DELETE";
export type MemberCaller = Extract<Caller, { mpid: string }>;

/** Who may call a route, and so what its handler knows of the caller. */
export interface Callers {
  /** Any key is ignored. */
  open: undefined;
  /** No key is needed, but one that is given must be valid. */
  anyone: Caller | undefined;
  /** Any valid key. */
  keyHolder: Caller;
  member: MemberCaller;
  operator: Extract<Caller, { role: "operator" }>;
}
export type RouteAccess = keyof Callers;

/** What every retry under one `Idempotency-Key` shares with the first attempt. Without that header, it is unique. */
export interface Attempt {
  readonly requestId?: string;
  /** The venue's time at an operator's first attempt, which may itself have moved the clock. */
  readonly firstTriedAt?: Instant;
  /** An earlier attempt may have done some or all of the work. */
  readonly isRetry?: boolean;
  newKey(): string;
}

export interface Call<Who = Caller | undefined, Params = unknown, Query = unknown, Body = unknown> {
  readonly services: Services;
  readonly features: readonly ApiHooks[];
  readonly caller: Who;
  readonly params: Params;
  readonly query: Query;
  readonly body: Body;
  readonly attempt: Attempt;
  readonly rateLimiter: MemberRateLimiter;
  /** `Prefer: respond-async` */
  readonly respondAsync: boolean;
  /** The real time at which the call stops waiting for a matcher or a view. */
  readonly deadlineEpochMillis: number;
}

export interface Reply {
  readonly status: number;
  readonly body: object;
  readonly headers?: Readonly<Record<string, string>>;
}

export interface Route<A extends RouteAccess = RouteAccess, Params = unknown, Query = unknown, Body = unknown> {
  /** The operation's id in the OpenAPI document. */
  readonly name: string;
  readonly summary: string;
  readonly method: Method;
  /** With parameters in braces, as OpenAPI and API Gateway write them. */
  readonly path: string;
  readonly access: A;
  readonly params?: z.ZodType<Params>;
  readonly query?: z.ZodType<Query>;
  readonly body?: z.ZodType<Body>;
  /** The maximum length of `commands` in the body. A longer list is rejected before any of it is validated. */
  readonly maxCommands?: number;
  /** The successful responses, by status. */
  readonly responses: Readonly<Record<number, readonly [description: string, schema: z.ZodType]>>;
  /** The problems beyond those that any route can have, by status. */
  readonly problems?: Readonly<Record<number, string>>;
  /** A retry is recognized by its `clientOrderId`, so an `Idempotency-Key` is ignored. */
  readonly idempotentByItself?: true;
  /** The route counts against the rate limit for cancels, so it still works while orders are throttled. */
  readonly limitedAsCancel?: true;
  /** The response holds a key, so it is never stored. */
  readonly returnsSecret?: true;
  handle(call: Call<Callers[A], Params, Query, Body>): Promise<Reply>;
}

/** Gives `handle` the types of the route's own schemas. */
export function route<A extends RouteAccess, Params, Query, Body>(definition: Route<A, Params, Query, Body>): Route {
  return definition;
}

/** An amount that a feature has charged a member, other than for its trades. */
interface AssessedFee {
  readonly mpid: string;
  /** What the charge is for, as the member sees it. */
  readonly kind: string;
  /** In $0.0001. */
  readonly amount: number;
}

/** What a feature adds to the REST API. */
export interface ApiHooks extends Pick<StreamHooks, "grantsDropCopy"> {
  /** The tag of its routes in the OpenAPI document. */
  readonly name: string;
  readonly description: string;
  /** The access test fails until it has a row for each route. */
  readonly routes: readonly Route[];
  /**
   * Returns, for each of a member's commands, the command to queue or its rejection. It receives only the commands that
   * passed the earlier features' checks.
   */
  checkCommands?<Command extends SymbolCommand>(
    call: Call<MemberCaller>,
    commands: readonly Command[],
  ): Promise<(Command | Problem)[]>;
  /** Runs after the operator has moved the clock or changed its speed. It may wait `waitMillis` for a matcher. */
  onClockChange?(services: Services, waitMillis: number): Promise<void>;
  feesOn?(services: Services, day: Day): Promise<readonly AssessedFee[]>;
}

export function routesOf(features: readonly ApiHooks[]): Route[] {
  return features.flatMap(({ routes }) => routes);
}

export function takesIdempotencyKey({ method, idempotentByItself }: Route): boolean {
  return method !== "GET" && idempotentByItself !== true;
}

/** The operator and the open routes, such as the health check, are never rate limited. */
export function isRateLimited({ access }: Route, caller?: Caller): boolean {
  return access !== "open" && access !== "operator" && caller?.role !== "operator";
}

export function ok(body: object): Reply {
  return { status: 200, body };
}

export function millisLeft(call: Pick<Call, "services" | "deadlineEpochMillis">): number {
  return Math.max(0, call.deadlineEpochMillis - call.services.epochMillis());
}
