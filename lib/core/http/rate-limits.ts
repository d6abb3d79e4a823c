import type { Services } from "../services.ts";
import type { Caller } from "../venue/keys.ts";
import type { MemberLimits } from "../venue/limits.ts";
import { RateLimiter } from "./limits/rate-limiter.ts";
import type { Route } from "./route.ts";

/** Each is counted apart, so a member whose orders are held back can still cancel, read and keep its heartbeat. */
function laneOf({ method, limitedAsCancel }: Route): string {
  if (method === "GET") return "reads";
  return method === "DELETE" || limitedAsCancel ? "cancels" : "orders";
}

/** All of a member's keys share its allowances, and all callers without a key share one. */
export function rateLimiterFinder(
  services: Services,
  limits: MemberLimits,
): (caller: Caller | undefined, route: Route) => RateLimiter {
  const limiters = new Map<string, RateLimiter>();
  return (caller, route) => {
    const name = `${caller === undefined ? "public" : (caller.mpid ?? "operator")} ${laneOf(route)}`;
    const limiter = limiters.get(name) ?? new RateLimiter(services, limits);
    limiters.set(name, limiter);
    return limiter;
  };
}
