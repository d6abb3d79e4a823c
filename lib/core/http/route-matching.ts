import { Problem } from "./problem.ts";
import type { Route } from "./route.ts";

export interface Match {
  readonly route: Route;
  readonly params: Readonly<Record<string, string>>;
}

// API Gateway's HTTP API decodes the path before a function sees it, and other front ends do not. Both work here: an
// order's id takes the rest of the path, slashes included, and what is no valid encoding is taken as it stands.
const REST_OF_PATH = "{clientOrderId}";

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The parameters of a path that fits the pattern. */
function paramsOf(pattern: readonly string[], segments: readonly string[]): Record<string, string> | undefined {
  if (pattern.at(-1) !== REST_OF_PATH && segments.length !== pattern.length) return undefined;
  const params: Record<string, string> = {};
  for (const [index, step] of pattern.entries()) {
    const text = step === REST_OF_PATH ? segments.slice(index).join("/") : segments[index];
    if (step.startsWith("{") && text) params[step.slice(1, -1)] = decoded(text);
    else if (text !== step) return undefined;
  }
  return params;
}

export function routeFinder(routes: readonly Route[]): (method: string, rawPath: string) => Match {
  const patterns = routes.map((route) => ({ route, pattern: route.path.split("/") }));
  const find = (method: string, rawPath: string): Match => {
    const segments = rawPath.split("/");
    const fitting: Match[] = [];
    for (const { route, pattern } of patterns) {
      const params = paramsOf(pattern, segments);
      if (params) fitting.push({ route, params });
    }
    if (fitting.length === 0) {
      const path = JSON.stringify(rawPath.slice(0, 200));
      throw new Problem(404, "unknownRoute", `There is no route ${path}. GET /v1/openapi.json lists them all`);
    }
    const found = fitting.find(({ route }) => route.method === (method === "HEAD" ? "GET" : method));
    if (found === undefined) {
      const allow = fitting.map(({ route }) => route.method).join(", ");
      throw new Problem(405, "wrongMethod", `The method must be ${allow}, not ${method}`, { headers: { allow } });
    }
    return found;
  };
  const plain = routes.filter(({ path }) => !path.includes("{"));
  const byRequest = new Map(plain.map(({ method, path }) => [`${method} ${path}`, find(method, path)]));
  return (method, rawPath) => byRequest.get(`${method} ${rawPath}`) ?? find(method, rawPath);
}
