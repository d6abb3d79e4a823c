import { bearerKey } from "../api/access.ts";
import { removeConnection, saveConnection } from "../feed/connections.ts";
import { Refusal } from "../feed/requests.ts";
import { signIn } from "../feed/sign-in.ts";
import { answer } from "../feed/socket.ts";
import { authenticate } from "../venue/keys.ts";
import type { Handler, Services } from "../venue/services.ts";

/** What is read of API Gateway's WebSocket event. */
export interface SocketEvent {
  readonly requestContext: { readonly eventType: "CONNECT" | "MESSAGE" | "DISCONNECT"; readonly connectionId: string };
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly body?: string;
}

/** Gives the handshake's status. */
async function connect(services: Services, connectionId: string, headers: SocketEvent["headers"]): Promise<number> {
  // A WebSocket API keeps the letter case in which the client wrote a header's name.
  const authorization = Object.entries(headers ?? {}).find(([name]) => /^authorization$/i.test(name))?.[1];
  const caller = authorization === undefined ? null : await authenticate(services, bearerKey(authorization) ?? "");
  if (caller === undefined) return 401;
  try {
    await (caller ? signIn(services, connectionId, caller) : saveConnection(services, { connectionId, caller }));
    return 200;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.reason === "tooManyConnections" ? 429 : 401;
  }
}

export function createHandler(services: Services): Handler<SocketEvent, { statusCode: number }> {
  return async ({ requestContext: { eventType, connectionId }, headers, body }) => {
    if (eventType === "MESSAGE") await answer(services, connectionId, body ?? "");
    else if (eventType === "DISCONNECT") await removeConnection(services, connectionId);
    else return { statusCode: await connect(services, connectionId, headers) };
    return { statusCode: 200 };
  };
}
