// The requests that a WebSocket client may send.

import { z } from "zod";
import { mpidField, oneOf, symbolField } from "../../protocol/fields.ts";
import { InvalidInput, validate } from "../../protocol/validation.ts";
import { CHANNEL_NAMES } from "./channels.ts";

/** A well-formed request that is denied. */
export class SocketRefusal extends Error {
  override readonly name = "Refusal";
  readonly reason: string;

  constructor(reason: string, message: string) {
    super(message);
    this.reason = reason;
  }
}

/** The client's id for a request, which the reply repeats. */
const id = z.union([z.string().max(64), z.int()], { error: "must be a whole number or a short text" }).optional();
const feed = { channel: oneOf(CHANNEL_NAMES), symbol: symbolField.optional(), mpid: mpidField.optional() };

const SEQ = { error: "must be a message's seq: a whole number from 0" };
const after = z.int(SEQ).min(0, SEQ).optional();

const requestSchema = z.discriminatedUnion("action", [
  z.strictObject({ action: z.literal("authenticate"), id, key: z.string() }),
  z.strictObject({ action: z.literal("subscribe"), id, ...feed, after }),
  z.strictObject({ action: z.literal("unsubscribe"), id, ...feed }),
  z.strictObject({ action: z.literal("ping"), id }),
]);

export type SocketRequest = z.infer<typeof requestSchema>;
export type FeedRequest = Extract<SocketRequest, { channel: string }>;
export type SubscribeRequest = Extract<SocketRequest, { action: "subscribe" }>;

export function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    // The parser's own message would quote the text, which may hold a key.
    throw new InvalidInput([{ field: "", cause: 'must be JSON, such as {"action":"ping"}' }]);
  }
}

/** The request's id, even if the rest of it is malformed. */
export function requestIdOf(input: unknown): string | number | undefined {
  return z.object({ id }).safeParse(input).data?.id;
}

export function parseRequest(input: unknown): SocketRequest {
  return validate(requestSchema, input);
}
