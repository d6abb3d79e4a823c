import { Problem } from "./problem.ts";
import type { Route } from "./route.ts";

export interface Match {
  readonly route: Route;
  readonly params: Readonly<Record<string, string>>;
}

// API Gateway's HTTP API decodes the path before a function sees it, and other front ends do not. Both work here: an
// order's id takes the rest of the path, slashes included, and text that is not valid percent-encoding is used as is.
const REST_OF_PATH = "{clientOrderId}";

function decodeSegment(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The path's parameters, or undefined if it does not match the pattern. */
function paramsOf(pattern: readonly string[], segments: readonly string[]): Record<string, string> | undefined {
  if (pattern.at(-1) !== REST_OF_PATH && segments.length !== pattern.length) return undefined;
  const params: Record<string, string> = {};
  for (const [index, expected] of pattern.entries()) {
    const text = expected === REST_OF_PATH ? segments.slice(index).join("/") : segments[index];
    if (expected.startsWith("{") && text) params[expected.slice(1, -1)] = decodeSegment(text);
    else if (text !== expected) return undefined;
  }
  return params;
}

export function routeFinder(routes: readonly Route[]): (method: string, rawPath: string) => Match {
  const patterns = routes.map((route) => ({ route, pattern: route.path.split("/") }));
  const find = (method: string, rawPath: string): Match => {
    const segments = rawPath.split("/");
    const matches: Match[] = [];
    for (const { route, pattern } of patterns) {
      const params = paramsOf(pattern, segments);
      if (params) matches.push({ route, params });
    }
    if (matches.length === 0) {
      const path = JSON.stringify(rawPath.slice(0, 200));
      throw new Problem(404, "unknownRoute", `There is no route ${path}. GET /v1/openapi.json lists them all`);
    }
    const found = matches.find(({ route }) => route.method === (method === "HEAD" ? "GET" : method));
    if (found === undefined) {
      const allow = matches.map(({ route }) => route.method).join(", ");
      throw new Problem(405, "wrongMethod", `The method must be ${allow}, not ${method}`, { headers: { allow } });
    }
    return found;
  };
  const staticRoutes = routes.filter(({ path }) => !path.includes("{"));
  const byRequest = new Map(staticRoutes.map(({ method, path }) => [`${method} ${path}`, find(method, path)]));
  return (method, rawPath) => byRequest.get(`${method} ${rawPath}`) ?? find(method, rawPath);
}
