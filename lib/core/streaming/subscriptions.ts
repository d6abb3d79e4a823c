// Answers a WebSocket client's requests: authenticate, subscribe, unsubscribe and ping.

import { InvalidInput } from "../../protocol/validation.ts";
import type { Services } from "../services.ts";
import { authenticate, findKey } from "../venue/keys.ts";
import { MAX_SUBSCRIPTIONS } from "../venue/limits.ts";
import { findListing } from "../venue/listings.ts";
import { catchUpFrames } from "./catch-up.ts";
import { feedName, isPrivate } from "./channels.ts";
import {
  addSubscription,
  type FeedSubscription,
  findConnection,
  removeSubscriptions,
  type SocketConnection,
  subscriptionsOf,
} from "./connections.ts";
import { maySeeDropCopy, type StreamHooks } from "./hooks.ts";
import {
  type FeedRequest,
  parseJson,
  parseRequest,
  requestIdOf,
  SocketRefusal,
  type SocketRequest,
  type SubscribeRequest,
} from "./requests.ts";
import { signIn } from "./sign-in.ts";

interface SocketResponse {
  readonly reply: object;
  /** The snapshot or the replay that follows it. */
  readonly frames?: readonly string[];
}

export async function handleMessage(
  services: Services,
  features: readonly StreamHooks[],
  connectionId: string,
  body: string,
): Promise<void> {
  let input: unknown;
  let response: SocketResponse;
  try {
    input = parseJson(body);
    const request = parseRequest(input);
    const connection = await findConnection(services, connectionId);
    if (connection === undefined)
      throw new SocketRefusal("connectionDropped", "This connection was dropped: open a new one");
    // Revoking a key closes its connections, but that may have been interrupted.
    if (connection.caller !== null && (await findKey(services, connection.caller.keyId))?.revokedAt !== null) {
      throw new SocketRefusal("invalidKey", "The key has been revoked");
    }
    response = await handleRequest(services, features, connection, request);
  } catch (error) {
    response = { reply: { type: "error", ...errorFieldsOf(services, error) } };
  }
  for (const frame of [JSON.stringify({ ...response.reply, id: requestIdOf(input) }), ...(response.frames ?? [])]) {
    if (!(await services.post(connectionId, frame))) return;
  }
}

function errorFieldsOf(services: Services, error: unknown): object {
  if (error instanceof SocketRefusal) return { reason: error.reason, message: error.message };
  if (error instanceof InvalidInput) return { reason: "invalidInput", message: error.message, errors: error.problems };
  services.logger.error("A socket request failed", { error });
  services.count("ApiErrors");
  return { reason: "internalError", message: "The venue failed to answer: send the request again" };
}

async function handleRequest(
  services: Services,
  features: readonly StreamHooks[],
  connection: SocketConnection,
  request: SocketRequest,
): Promise<SocketResponse> {
  switch (request.action) {
    case "ping":
      return { reply: { type: "pong" } };
    case "authenticate":
      return { reply: await authenticateConnection(services, connection, request.key) };
    case "subscribe":
      return {
        reply: confirmation("subscribed", request),
        frames: await subscribe(services, features, connection, request),
      };
    case "unsubscribe":
      await removeSubscriptions(services, [await subscriptionFor(services, features, connection, request)]);
      return { reply: confirmation("unsubscribed", request) };
  }
}

function confirmation(type: string, { channel, symbol, mpid }: FeedRequest): object {
  return { type, channel, symbol, mpid };
}

async function authenticateConnection(services: Services, connection: SocketConnection, key: string): Promise<object> {
  const caller = await authenticate(services, key);
  if (caller === undefined) throw new SocketRefusal("invalidKey", "The key is unknown or has been revoked");
  if (connection.caller !== null && connection.caller.keyId !== caller.keyId) {
    throw new SocketRefusal("alreadyAuthenticated", "This connection has another key already: open a new one");
  }
  await signIn(services, connection.connectionId, caller);
  return { type: "authenticated", role: caller.role, mpid: caller.mpid };
}

async function subscribe(
  services: Services,
  features: readonly StreamHooks[],
  connection: SocketConnection,
  request: SubscribeRequest,
): Promise<string[]> {
  const subscription = await subscriptionFor(services, features, connection, request);
  const { connectionId, symbol, feed } = subscription;
  const { after, id } = request;
  if (symbol === null && after !== undefined) throw new InvalidInput([{ field: "after", cause: "needs a symbol" }]);
  if (symbol !== null && (await findListing(services, symbol)) === undefined) {
    throw new SocketRefusal("unknownSymbol", `${symbol} is not listed`);
  }
  const existing = await subscriptionsOf(services, connectionId);
  if (existing.filter((other) => other.symbol !== symbol || other.feed !== feed).length >= MAX_SUBSCRIPTIONS) {
    throw new SocketRefusal("tooManySubscriptions", `A connection has at most ${MAX_SUBSCRIPTIONS} subscriptions`);
  }
  await addSubscription(services, subscription);
  return symbol === null ? [] : catchUpFrames(services, { symbol, feed, after, id });
}

async function subscriptionFor(
  services: Services,
  features: readonly StreamHooks[],
  connection: SocketConnection,
  request: FeedRequest,
): Promise<FeedSubscription> {
  const owner = await ownerOf(services, features, connection, request);
  return {
    connectionId: connection.connectionId,
    symbol: request.symbol ?? null,
    feed: feedName(request.channel, owner),
    keyId: owner === undefined ? null : (connection.caller?.keyId ?? null),
  };
}

/** Whose reports a private feed carries. A member has its own, and the operator any member's. */
async function ownerOf(
  services: Services,
  features: readonly StreamHooks[],
  { caller }: SocketConnection,
  request: FeedRequest,
): Promise<string | undefined> {
  const { channel, mpid } = request;
  if (!isPrivate(channel)) {
    if (mpid !== undefined) throw new InvalidInput([{ field: "mpid", cause: `does not apply to ${channel}` }]);
    return undefined;
  }
  if (caller === null) throw new SocketRefusal("missingKey", `The ${channel} channel needs a key: authenticate first`);
  if (channel === "dropCopy") {
    if (mpid === undefined) throw new InvalidInput([{ field: "mpid", cause: "is required for a drop copy" }]);
    if (await maySeeDropCopy(services, features, caller.mpid, mpid)) return mpid;
    throw new SocketRefusal("notClearingFirm", `${caller.mpid} does not clear for ${mpid}`);
  }
  const owner = caller.mpid ?? mpid;
  if (owner === undefined) throw new InvalidInput([{ field: "mpid", cause: "is required with an operator's key" }]);
  if (mpid !== undefined && mpid !== owner)
    throw new SocketRefusal("operatorOnly", "A member can follow only its own MPID");
  return owner;
}
