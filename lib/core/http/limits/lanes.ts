import type { Services } from "../../services.ts";
import type { Caller } from "../../venue/keys.ts";
import type { MemberLimits } from "../../venue/limits.ts";
import type { Route } from "../route.ts";
import { Allowance } from "./rate-limiter.ts";

/** Each is counted apart, so a member whose orders are held back can still cancel, read and keep its heartbeat. */
function laneOf({ method, limitedAsCancel }: Route): string {
  if (method === "GET") return "reads";
  return method === "DELETE" || limitedAsCancel ? "cancels" : "orders";
}

/** All of a member's keys share its allowances, and all callers without a key share one. */
export function allowanceFinder(
  services: Services,
  limits: MemberLimits,
): (caller: Caller | undefined, route: Route) => Allowance {
  const allowances = new Map<string, Allowance>();
  return (caller, route) => {
    const name = `${caller === undefined ? "public" : (caller.mpid ?? "operator")} ${laneOf(route)}`;
    const allowance = allowances.get(name) ?? new Allowance(services, limits);
    allowances.set(name, allowance);
    return allowance;
  };
}
