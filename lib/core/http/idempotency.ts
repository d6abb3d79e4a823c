// Makes a request with an `Idempotency-Key` header take effect once, however often it is retried.

import { createHmac, randomBytes } from "node:crypto";
import type { Instant } from "../../engine/time.ts";
import { sha256 } from "../platform/digest.ts";
import type { Services } from "../services.ts";
import { IF_ABSENT, type Key, Table } from "../store/table.ts";
import { venueNow } from "../venue/clock.ts";
import { type Caller, newKey } from "../venue/keys.ts";
import { fieldProblem, malformedField } from "./problem.ts";
import type { Input } from "./request.ts";
import type { Attempt, Reply, Route } from "./route.ts";

export interface KeyedRequest {
  readonly idempotencyKey: string;
  readonly caller: Caller;
  /** The caller's own key, which the venue never stores. */
  readonly bearerKey: string;
  readonly route: Route;
  readonly input: Input;
}

interface RequestItem extends Key {
  readonly format: 1;
  readonly fingerprint: string;
  readonly requestId: string;
  readonly firstTriedAt?: Instant;
  /** The first reply, as JSON. If it was not stored, a retry builds it again from the journal. */
  readonly reply?: string;
  readonly expiresAt: number;
}

export const REPLAYED_HEADER = { "idempotent-replayed": "true" };

const HEADER = "Idempotency-Key";
const TTL_SECONDS = 24 * 60 * 60;
const MAX_STORED_REPLY_BYTES = 200_000;

export function digestOf(value: unknown): string {
  return sha256(JSON.stringify(value), "base64url");
}

/** Records the first attempt under a key, or finds its record. */
async function claim(services: Services, request: KeyedRequest): Promise<{ item: RequestItem; isFirst: boolean }> {
  const { caller, idempotencyKey, route, input } = request;
  const table = new Table<RequestItem>(services, "venue");
  const item: RequestItem = {
    pk: `request#${digestOf([caller.mpid ?? caller.keyId, idempotencyKey])}`,
    sk: "request",
    format: 1,
    fingerprint: digestOf([route.name, input]),
    requestId: randomBytes(24).toString("base64url"),
    firstTriedAt: caller.role === "operator" ? await venueNow(services) : undefined,
    expiresAt: Math.ceil(services.epochMillis() / 1000) + TTL_SECONDS,
  };
  if (await table.put(item, IF_ABSENT)) return { item, isFirst: true };
  const earlier = await table.get(item);
  if (earlier === undefined) throw new Error("An idempotency record expired while it was read");
  if (earlier.fingerprint === item.fingerprint) return { item: earlier, isFirst: false };
  throw fieldProblem(422, "idempotencyKeyReused", { field: HEADER, cause: "was used before for another request" });
}

/**
 * Runs a request so that it takes effect once. Attempts do not lock each other out. They share one `requestId`, which
 * the matcher runs only once, so a retry also finishes what a failed attempt began.
 */
export async function runIdempotently(
  services: Services,
  request: KeyedRequest,
  run: (attempt: Attempt) => Promise<Reply>,
): Promise<Reply> {
  if (!/^[\x20-\x7e]{1,255}$/.test(request.idempotencyKey)) {
    throw malformedField(HEADER, "must be 1 to 255 printable ASCII characters");
  }
  const { item, isFirst } = await claim(services, request);
  const { requestId, firstTriedAt } = item;
  // If the request creates an API key, a retry derives the same one. The stored record alone does not reveal it.
  const deriveKey = () => newKey(createHmac("sha256", request.bearerKey).update(requestId).digest());
  const attempt = { requestId, firstTriedAt, isRetry: !isFirst, newKey: deriveKey };
  const reply: Reply = item.reply ? JSON.parse(item.reply) : await run(attempt);
  if (!item.reply && reply.status !== 202 && !request.route.returnsSecret) await storeReply(services, item, reply);
  return isFirst ? reply : { ...reply, headers: { ...reply.headers, ...REPLAYED_HEADER } };
}

async function storeReply(services: Services, item: RequestItem, reply: Reply): Promise<void> {
  const text = JSON.stringify(reply);
  if (Buffer.byteLength(text) > MAX_STORED_REPLY_BYTES) return;
  await new Table<RequestItem>(services, "venue").put({ ...item, reply: text }, [{ absent: "reply" }]);
}
