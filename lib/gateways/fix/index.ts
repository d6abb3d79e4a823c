import type { GatewayContext } from "../server/context.ts";
import { type Listener, listen } from "../server/listener.ts";
import { FixConnection } from "./session/connection.ts";
import { FixSessions } from "./session/sessions.ts";

export { quickfixConfiguration } from "./quickfix.ts";

/**
 * Takes FIX 4.2 connections, and carries on the sessions that the data folder holds.
 * The gateway has its own FIX engine because a sequence number must be stored in the same record as its order or
 * report. A library would also weigh on every user: jspurefix 5.11.4 installs 132 packages and 131 MB (by `du`).
 */
export async function startFix(context: GatewayContext, { port }: { readonly port: number }): Promise<Listener> {
  const sessions = new FixSessions(context);
  const listener = await listen({ ...context, port, name: "FIX" }, (connection) => {
    const handler = new FixConnection(connection, context.accounts, sessions);
    connection.onData((bytes) => handler.receive(bytes));
  });
  await sessions.resume();
  return {
    port: listener.port,
    async stop() {
      await listener.stop();
      await sessions.stop();
    },
  };
}
