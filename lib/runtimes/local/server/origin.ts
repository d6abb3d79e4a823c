import type { IncomingMessage } from "node:http";
import { Problem } from "../../../core/http/problem.ts";
import { hostInUrl, LOOPBACK } from "./address.ts";

const LOOPBACK_NAMES = ["127.0.0.1", "localhost", "[::1]"];

/** Any port is accepted, as a tunnel may change it. An unknown name is refused, as it could be DNS rebinding. */
function namesOwnHost({ headers, socket }: IncomingMessage, moreNames: readonly string[]): boolean {
  const name = (headers.host ?? "localhost").replace(/:\d{1,5}$/, "").toLowerCase();
  if (LOOPBACK_NAMES.includes(name) || moreNames.includes(name)) return true;
  return name === hostInUrl(socket.localAddress?.replace(/^::ffff:/, "") ?? LOOPBACK);
}

/** A link on another site may open the dashboard, which that site can then neither read nor frame. */
function opensDashboard({ method, url = "", headers }: IncomingMessage): boolean {
  return method === "GET" && headers["sec-fetch-dest"] === "document" && !url.startsWith("/v1");
}

/** An image or a script is fetched without `Origin`, but with `Sec-Fetch-Site`. Programs send neither. */
function isFromAnotherPage(request: IncomingMessage): boolean {
  const { host, origin, "sec-fetch-site": site } = request.headers;
  if (origin !== undefined) return origin.toLowerCase() !== `http://${host}`.toLowerCase();
  return (site === "cross-site" || site === "same-site") && !opensDashboard(request);
}

/** Any page in the user's browser can reach loopback. Only the venue's own may use it. */
export function checkHostAndOrigin(request: IncomingMessage, moreNames: readonly string[]): Problem | undefined {
  if (!namesOwnHost(request, moreNames)) {
    const names = "127.0.0.1, localhost and [::1], to its own address, and to those given with --allow-host";
    return new Problem(403, "foreignHost", `A local venue answers only to the names ${names}`);
  }
  if (!isFromAnotherPage(request)) return undefined;
  return new Problem(403, "foreignOrigin", "A local venue answers no web page but its own dashboard");
}
