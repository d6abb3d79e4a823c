import { readFile } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import type { HttpResult } from "../../../core/http/handler.ts";
import { Problem } from "../../../core/http/problem.ts";
import { builtPath } from "../../../core/platform/built-path.ts";
import { DASHBOARD_HEADERS } from "../../dashboard-headers.ts";

/** A path is looked up here and never joined to the folder, so no request can name another file. */
const FILES = new Map([
  ["/", { name: "index.html", type: "text/html" }],
  ["/index.html", { name: "index.html", type: "text/html" }],
  ["/app.js", { name: "app.js", type: "text/javascript" }],
  ["/app.css", { name: "app.css", type: "text/css" }],
  ["/icon.svg", { name: "icon.svg", type: "image/svg+xml" }],
]);

/** Undefined for any request but a read of one of the dashboard's files. The API answers those, if only with a 404. */
export async function dashboardFile({ method, url = "" }: IncomingMessage): Promise<HttpResult | Problem | undefined> {
  const file = FILES.get(url.split("?", 1)[0] ?? "");
  if (file === undefined || (method !== "GET" && method !== "HEAD")) return undefined;
  try {
    const body = await readFile(builtPath(`dashboard/${file.name}`), "utf8");
    return { statusCode: 200, headers: { ...DASHBOARD_HEADERS, "content-type": `${file.type}; charset=utf-8` }, body };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    return new Problem(404, "dashboardNotBuilt", "The dashboard has not been built. Run `npm run build`");
  }
}
