// Answers one HTTP request, from the dashboard's files or from the API.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { HttpResult as Result } from "../../../core/http/handler.ts";
import { Problem } from "../../../core/http/problem.ts";
import type { HttpEvent } from "../../../core/http/request.ts";
import { isLong, jsonLines } from "../../../core/platform/json-bytes.ts";
import type { Handler } from "../../../core/services.ts";
import { waitAtMost } from "../background.ts";
import type { BodyReader } from "./body-reader.ts";
import { dashboardFile } from "./dashboard.ts";
import { httpEvent } from "./http-event.ts";

export type HttpResult = Result<string | Buffer>;
export type HttpHandler = Handler<HttpEvent, HttpResult>;

/** Lambda's limit on a response's size, and API Gateway's on a request's time. */
const MAX_RESPONSE_BYTES = 6 * 1024 * 1024;
const TIMEOUT_MILLIS = 30_000;

export function problemResult({ document, headers }: Problem): HttpResult {
  const body = JSON.stringify(document);
  return { statusCode: document.status, headers: { ...headers, "content-type": "application/problem+json" }, body };
}

export function encodeResult({ statusCode, headers, body }: Result<object>): HttpResult {
  const json = Object.values(body).some(isLong) ? Buffer.from(jsonLines([body], true)) : JSON.stringify(body);
  return { statusCode, headers, body: json };
}

export async function handleRequest(
  request: IncomingMessage,
  venue: { api: HttpHandler },
  bodyReader: BodyReader,
): Promise<HttpResult> {
  const body = await bodyReader.read(request);
  if (body instanceof Problem) return problemResult(body);
  const file = request.method === "POST" ? undefined : await dashboardFile(request);
  if (file !== undefined) return file instanceof Problem ? problemResult(file) : file;
  const result = await waitAtMost(TIMEOUT_MILLIS, venue.api(httpEvent(request, body)));
  if (result === undefined) {
    return problemResult(new Problem(503, "timeout", "The venue did not answer in time. The request may take effect"));
  }
  if (Buffer.byteLength(result.body) > MAX_RESPONSE_BYTES) {
    return problemResult(new Problem(500, "answerTooLarge", `The answer is over ${MAX_RESPONSE_BYTES} bytes`));
  }
  return result;
}

export function respond(response: ServerResponse, { statusCode, headers, body }: HttpResult): void {
  response.writeHead(statusCode, Object.assign({ "content-length": Buffer.byteLength(body) }, headers)).end(body);
}
