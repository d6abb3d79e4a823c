import { createHmac, randomBytes } from "node:crypto";
import type { Instant } from "../../engine/time.ts";
import { sha256 } from "../platform/digest.ts";
import type { Services } from "../services.ts";
import { IF_ABSENT, type Key, Table } from "../store/table.ts";
import { venueNow } from "../venue/clock.ts";
import { type Caller, newKey } from "../venue/keys.ts";
import { fieldProblem, malformed } from "./problem.ts";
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
  /** The first answer, as JSON. One that is not kept is made again from the journal. */
  readonly reply?: string;
  readonly expiresAt: number;
}

export const REPLAYED_HEADER = { "idempotent-replayed": "true" };

const HEADER = "Idempotency-Key";
const KEPT_SECONDS = 24 * 60 * 60;
const MAX_KEPT_REPLY_BYTES = 200_000;

export function digestOf(value: unknown): string {
  return sha256(JSON.stringify(value), "base64url");
}

/** Records the first attempt under a key, or finds its record. */
async function claim(services: Services, request: KeyedRequest): Promise<{ item: RequestItem; first: boolean }> {
  const { caller, idempotencyKey, route, input } = request;
  const table = new Table<RequestItem>(services, "venue");
  const item: RequestItem = {
    pk: `request#${digestOf([caller.mpid ?? caller.keyId, idempotencyKey])}`,
    sk: "request",
    format: 1,
    fingerprint: digestOf([route.name, input]),
    requestId: randomBytes(24).toString("base64url"),
    firstTriedAt: caller.role === "operator" ? await venueNow(services) : undefined,
    expiresAt: Math.ceil(services.epochMillis() / 1000) + KEPT_SECONDS,
  };
  if (await table.put(item, IF_ABSENT)) return { item, first: true };
  const earlier = await table.get(item);
  if (earlier === undefined) throw new Error("An idempotency record expired while it was read");
  if (earlier.fingerprint === item.fingerprint) return { item: earlier, first: false };
  throw fieldProblem(422, "idempotencyKeyReused", { field: HEADER, cause: "was used before for another request" });
}

/**
 * Runs a request so that it takes effect once. No attempt locks out another: all share one `requestId`, which the
 * matcher runs once, so a retry also finishes what a failed attempt began.
 */
export async function runIdempotently(
  services: Services,
  request: KeyedRequest,
  run: (attempt: Attempt) => Promise<Reply>,
): Promise<Reply> {
  if (!/^[\x20-\x7e]{1,255}$/.test(request.idempotencyKey)) {
    throw malformed(HEADER, "must be 1 to 255 printable ASCII characters");
  }
  const { item, first } = await claim(services, request);
  const { requestId, firstTriedAt } = item;
  // A retry makes the same key again, which nobody could do from the table alone.
  const sameKey = () => newKey(createHmac("sha256", request.bearerKey).update(requestId).digest());
  const attempt = { requestId, firstTriedAt, isRetry: !first, newKey: sameKey };
  const reply: Reply = item.reply ? JSON.parse(item.reply) : await run(attempt);
  if (!item.reply && reply.status !== 202 && !request.route.returnsSecret) await keep(services, item, reply);
  return first ? reply : { ...reply, headers: { ...reply.headers, ...REPLAYED_HEADER } };
}

async function keep(services: Services, item: RequestItem, reply: Reply): Promise<void> {
  const text = JSON.stringify(reply);
  if (Buffer.byteLength(text) > MAX_KEPT_REPLY_BYTES) return;
  await new Table<RequestItem>(services, "venue").put({ ...item, reply: text }, [{ absent: "reply" }]);
}
