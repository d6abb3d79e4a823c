// Chooses the rate limiter that a request counts against.

import type { Services } from "../services.ts";
import type { Caller } from "../venue/keys.ts";
import type { MemberLimits } from "../venue/limits.ts";
import { MemberRateLimiter } from "./limits/rate-limiter.ts";
import type { Route } from "./route.ts";

/** Each class has its own limits, so a member whose orders are throttled can still cancel and read. */
function requestClassOf({ method, limitedAsCancel }: Route): string {
  if (method === "GET") return "reads";
  return method === "DELETE" || limitedAsCancel ? "cancels" : "orders";
}

/** All of a member's keys share its limiters. So do all callers without a key. */
export function rateLimiterFinder(
  services: Services,
  limits: MemberLimits,
): (caller: Caller | undefined, route: Route) => MemberRateLimiter {
  const limiters = new Map<string, MemberRateLimiter>();
  return (caller, route) => {
    const name = `${caller === undefined ? "public" : (caller.mpid ?? "operator")} ${requestClassOf(route)}`;
    const limiter = limiters.get(name) ?? new MemberRateLimiter(services, limits);
    limiters.set(name, limiter);
    return limiter;
  };
}
