import type { Services } from "../services.ts";
import { authenticate, bearerKey, type Caller } from "../venue/keys.ts";
import { Problem } from "./problem.ts";
import type { RouteAccess } from "./route.ts";

function unauthorized(reason: string, detail: string): Problem {
  return new Problem(401, reason, detail, { headers: { "www-authenticate": "Bearer" } });
}

/** Identifies the caller, and throws a 401 or 403 if it may not call the route. */
export async function authorize(
  services: Services,
  access: RouteAccess,
  authorization: string | undefined,
): Promise<Caller | undefined> {
  if (access === "open" || (access === "anyone" && authorization === undefined)) return undefined;
  const key = bearerKey(authorization);
  if (key === undefined) throw unauthorized("missingKey", "The request needs the header Authorization: Bearer KEY");
  const caller = await authenticate(services, key);
  if (caller === undefined) throw unauthorized("invalidKey", "The key is unknown or has been revoked");
  if (access === "operator" && caller.role !== "operator") {
    throw new Problem(403, "operatorOnly", "This route needs an operator's key");
  }
  if (access === "member" && caller.role === "operator") {
    const detail = "This route needs a member's key. An operator acts for members through POST /v1/admin/commands";
    throw new Problem(403, "memberOnly", detail);
  }
  return caller;
}
