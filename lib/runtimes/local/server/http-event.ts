// Turns a request into the event that API Gateway would give to a function.

import { isUtf8 } from "node:buffer";
import type { IncomingMessage } from "node:http";
import type { HttpEvent } from "../../../core/http/request.ts";

const TEXT_TYPES = /^(text\/|application\/(json|xml|javascript)\b)/i;

export interface RequestTarget {
  /** Still percent-encoded. */
  readonly path: string;
  readonly query: string;
}

export function targetOf({ url = "/" }: IncomingMessage): RequestTarget {
  const queryStart = url.indexOf("?");
  return queryStart < 0
    ? { path: url, query: "" }
    : { path: url.slice(0, queryStart), query: url.slice(queryStart + 1) };
}

/** API Gateway joins the values of a repeated header or parameter with commas. */
function joinRepeated(pairs: Iterable<readonly [string, string]>): Record<string, string> {
  const values = new Map<string, string>();
  for (const [name, value] of pairs) values.set(name, values.has(name) ? `${values.get(name)},${value}` : value);
  return Object.fromEntries(values);
}

export function headersOf(request: IncomingMessage): Record<string, string> {
  const { headers, rawHeaders } = request;
  // Node's own object will do unless a header is repeated, which it may have dropped.
  if (Object.keys(headers).length * 2 === rawHeaders.length && !("set-cookie" in headers))
    return headers as Record<string, string>;
  return Object.fromEntries(
    Object.entries(request.headersDistinct).map(([name, values = []]) => [name, values.join(",")]),
  );
}

export function parametersOf({ query }: RequestTarget): Record<string, string> | undefined {
  return query === "" ? undefined : joinRepeated(new URLSearchParams(query));
}

export function httpEvent(request: IncomingMessage, body: Buffer): HttpEvent {
  const { path, query } = targetOf(request);
  const headers = headersOf(request);
  const isBase64Encoded = body.length > 0 && !(TEXT_TYPES.test(headers["content-type"] ?? "") && isUtf8(body));
  return {
    rawPath: path,
    rawQueryString: query,
    headers,
    body: body.length === 0 ? undefined : body.toString(isBase64Encoded ? "base64" : "utf8"),
    isBase64Encoded,
    requestContext: { http: { method: request.method ?? "GET" } },
  };
}
