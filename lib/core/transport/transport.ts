import { type ProblemDocument, VenueRefusal, VenueUnreachable } from "./errors.ts";

export interface ClientOptions {
  /** The venue's address, without `/v1`. */
  readonly url: string;
  readonly key?: string;
  /** The WebSocket's address, where it is not `url` with `/v1/stream`. */
  readonly streamUrl?: string;
  /** The maximum number of attempts for a request, including the first. */
  readonly attempts?: number;
  /** The wait before the second attempt. It doubles with each one after. */
  readonly backoffMillis?: number;
  readonly timeoutMillis?: number;
}

export type QueryParameters = Readonly<Record<string, string | number | boolean | undefined>>;

export interface RequestOptions {
  /** Store it with the request: sent again under the same key within a day, the request takes effect once. */
  readonly idempotencyKey?: string;
}

const RETRYABLE_STATUSES = new Set([429, 500, 502, 503, 504]);
const MAX_WAIT_MILLIS = 30_000;

/** `randomUUID` is missing from pages that are served without TLS. */
function newIdempotencyKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function queryText(query: QueryParameters): string {
  const given = Object.entries(query).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${encodeURIComponent(value)}`,
  );
  return given.length === 0 ? "" : `?${given.join("&")}`;
}

function tryParseJson(text: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}

/** An error from a gateway or a proxy is not a problem document, so the missing fields are filled in. */
function problemOf({ status, statusText, ok }: Response, body: Record<string, unknown> | undefined): ProblemDocument {
  const detail = ok ? "the answer is not JSON, so this is not a venue's address" : (body?.message ?? statusText);
  return { reason: "unexpectedAnswer", detail: String(detail), ...body, status };
}

/** JSON over `fetch`, in Node or a browser. All attempts of a request other than a GET share one idempotency key. */
export class Transport {
  readonly options: Required<ClientOptions>;

  constructor({
    url,
    key = "",
    streamUrl = "",
    attempts = 6,
    backoffMillis = 200,
    timeoutMillis = 40_000,
  }: ClientOptions) {
    if (!/^https?:\/\/[^\s/?#@]+(\/[^\s?#]*)?$/i.test(url)) {
      throw new Error("the venue's address must be a URL such as http://127.0.0.1:4757");
    }
    if (/[^!-~]/.test(key.trim())) throw new Error("the key has characters that no key has");
    this.options = {
      url: url.replace(/(\/v1)?\/*$/, ""),
      key: key.trim(),
      streamUrl,
      attempts,
      backoffMillis,
      timeoutMillis,
    };
  }

  async request<T>(
    method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE",
    path: string,
    body?: unknown,
    query: QueryParameters = {},
    { idempotencyKey }: RequestOptions = {},
  ): Promise<T> {
    const { key, attempts, backoffMillis } = this.options;
    const headers = {
      ...(key !== "" && { authorization: `Bearer ${key}` }),
      ...(method !== "GET" && { "idempotency-key": idempotencyKey ?? newIdempotencyKey() }),
      ...(body !== undefined && { "content-type": "application/json" }),
    };
    const request = { method, headers, body: JSON.stringify(body) };
    for (let attempt = 1; ; attempt += 1) {
      const outcome = await this.attempt(path + queryText(query), request);
      if ("answer" in outcome) return outcome.answer as T;
      if (outcome.retryMillis === null || attempt >= attempts) throw outcome.error;
      const backoff = backoffMillis * 2 ** (attempt - 1) * (0.5 + Math.random() / 2);
      const wait = Math.min(MAX_WAIT_MILLIS, Math.max(outcome.retryMillis, backoff));
      await new Promise((resolve) => setTimeout(resolve, wait));
    }
  }

  private async attempt(
    path: string,
    request: RequestInit,
  ): Promise<{ answer: unknown } | { error: Error; retryMillis: number | null }> {
    const { url, timeoutMillis } = this.options;
    try {
      const signal = AbortSignal.timeout(timeoutMillis);
      const response = await fetch(url + path, { ...request, signal, redirect: "manual" });
      const answer = tryParseJson(await response.text());
      // The request is queued. Sending it again with the same idempotency key waits for its answer.
      if (response.status === 202)
        return { error: new VenueUnreachable(url, new Error("it is queued, and not answered yet")), retryMillis: 0 };
      if (response.ok && (answer !== undefined || response.status === 204)) return { answer };
      const retryMillis = Number(response.headers.get("retry-after")) * 1000 || 0;
      const error = new VenueRefusal(problemOf(response, answer));
      return { error, retryMillis: RETRYABLE_STATUSES.has(response.status) ? retryMillis : null };
    } catch (cause) {
      return { error: new VenueUnreachable(url, cause), retryMillis: 0 };
    }
  }
}
