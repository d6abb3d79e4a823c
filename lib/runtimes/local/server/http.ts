// Answers one HTTP request, from the dashboard's files or from the API.

import type { IncomingMessage, ServerResponse } from "node:http";
import type { HttpResult } from "../../../core/http/handler.ts";
import { Problem } from "../../../core/http/problem.ts";
import type { HttpEvent } from "../../../core/http/request.ts";
import { isLongList, jsonLines } from "../../../core/platform/json-bytes.ts";
import type { Handler } from "../../../core/services.ts";
import { waitAtMost } from "../background.ts";
import type { BodyReader } from "./body-reader.ts";
import { dashboardFile } from "./dashboard.ts";
import { httpEvent } from "./http-event.ts";

export type HttpResponse = HttpResult<string | Buffer>;
export type HttpHandler = Handler<HttpEvent, HttpResponse>;

/** Lambda's limit on a response's size, and API Gateway's on a request's time. */
const MAX_RESPONSE_BYTES = 6 * 1024 * 1024;
const TIMEOUT_MILLIS = 30_000;

export function problemResponse({ document, headers }: Problem): HttpResponse {
  const body = JSON.stringify(document);
  return { statusCode: document.status, headers: { ...headers, "content-type": "application/problem+json" }, body };
}

export function encodeResponse({ statusCode, headers, body }: HttpResult<object>): HttpResponse {
  const json = Object.values(body).some(isLongList) ? Buffer.from(jsonLines([body], true)) : JSON.stringify(body);
  return { statusCode, headers, body: json };
}

export async function handleRequest(
  request: IncomingMessage,
  venue: { api: HttpHandler },
  bodyReader: BodyReader,
): Promise<HttpResponse> {
  const body = await bodyReader.read(request);
  if (body instanceof Problem) return problemResponse(body);
  const file = request.method === "POST" ? undefined : await dashboardFile(request);
  if (file !== undefined) return file instanceof Problem ? problemResponse(file) : file;
  const result = await waitAtMost(TIMEOUT_MILLIS, venue.api(httpEvent(request, body)));
  if (result === undefined) {
    return problemResponse(
      new Problem(503, "timeout", "The venue did not answer in time. The request may take effect"),
    );
  }
  if (Buffer.byteLength(result.body) > MAX_RESPONSE_BYTES) {
    return problemResponse(new Problem(500, "answerTooLarge", `The answer is over ${MAX_RESPONSE_BYTES} bytes`));
  }
  return result;
}

export function respond(response: ServerResponse, { statusCode, headers, body }: HttpResponse): void {
  response.writeHead(statusCode, Object.assign({ "content-length": Buffer.byteLength(body) }, headers)).end(body);
}
