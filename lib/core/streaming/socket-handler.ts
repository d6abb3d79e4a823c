import type { Handler, Services } from "../services.ts";
import { authenticate, bearerKey } from "../venue/keys.ts";
import { removeConnection, saveConnection } from "./connections.ts";
import type { StreamHooks } from "./hooks.ts";
import { SocketRefusal } from "./requests.ts";
import { signIn } from "./sign-in.ts";
import { handleMessage } from "./subscriptions.ts";

/** The fields that are read from API Gateway's WebSocket event. */
export interface SocketEvent {
  readonly requestContext: { readonly eventType: "CONNECT" | "MESSAGE" | "DISCONNECT"; readonly connectionId: string };
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly body?: string;
}

/** Returns the handshake's HTTP status. A key is never read from the URL, and never logged. */
async function connect(services: Services, connectionId: string, headers: SocketEvent["headers"]): Promise<number> {
  // A WebSocket API keeps the letter case in which the client wrote a header's name.
  const authorization = Object.entries(headers ?? {}).find(([name]) => /^authorization$/i.test(name))?.[1];
  const caller = authorization === undefined ? null : await authenticate(services, bearerKey(authorization) ?? "");
  if (caller === undefined) return 401;
  try {
    await (caller ? signIn(services, connectionId, caller) : saveConnection(services, { connectionId, caller }));
    return 200;
  } catch (error) {
    if (!(error instanceof SocketRefusal)) throw error;
    return error.reason === "tooManyConnections" ? 429 : 401;
  }
}

export function socketHandler(
  services: Services,
  features: readonly StreamHooks[],
): Handler<SocketEvent, { statusCode: number }> {
  return async ({ requestContext: { eventType, connectionId }, headers, body }) => {
    if (eventType === "MESSAGE") await handleMessage(services, features, connectionId, body ?? "");
    else if (eventType === "DISCONNECT") await removeConnection(services, connectionId);
    else return { statusCode: await connect(services, connectionId, headers) };
    return { statusCode: 200 };
  };
}
