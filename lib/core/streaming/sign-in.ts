import { mapConcurrently } from "../platform/concurrency.ts";
import type { Services } from "../services.ts";
import { type Caller, isRevokedInStore } from "../venue/keys.ts";
import { MAX_MEMBER_CONNECTIONS } from "../venue/limits.ts";
import { connectionsOf, removeConnection, saveConnection } from "./connections.ts";
import { SocketRefusal } from "./requests.ts";

const CLOSED_AT_ONCE = 10;

/**
 * Attaches a caller to a connection, or throws a `SocketRefusal`. Connections, like subscriptions, are counted in the
 * store, so all processes see one count. Requests that arrive together can each take the last free slot.
 */
export async function signIn(services: Services, connectionId: string, caller: Caller): Promise<void> {
  const others = (await connectionsOf(services, caller)).filter((other) => other.connectionId !== connectionId);
  if (caller.mpid !== null && others.length >= MAX_MEMBER_CONNECTIONS) {
    throw new SocketRefusal("tooManyConnections", `A member has at most ${MAX_MEMBER_CONNECTIONS} connections`);
  }
  await saveConnection(services, { connectionId, caller });
  // Each side writes and then reads: either a revocation finds this connection, or this finds the revocation.
  if (!(await isRevokedInStore(services, caller.keyId))) return;
  await removeConnection(services, connectionId);
  throw new SocketRefusal("invalidKey", "The key has been revoked");
}

/** Closes the connections of a key that has just been revoked. If it fails, a second call closes the rest. */
export async function closeConnectionsOf(services: Services, key: Caller): Promise<void> {
  const own = (await connectionsOf(services, key)).filter(({ caller }) => caller?.keyId === key.keyId);
  await mapConcurrently(own, CLOSED_AT_ONCE, async ({ connectionId }) => {
    await services.disconnect(connectionId);
    await removeConnection(services, connectionId);
  });
}
