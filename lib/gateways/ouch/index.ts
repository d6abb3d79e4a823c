import { LogonRefused } from "../accounts/accounts.ts";
import type { GatewayContext } from "../server/context.ts";
import { type Listener, listen } from "../server/listener.ts";
import { serveSoup } from "../soup/index.ts";
import { OuchSessions } from "./sessions.ts";

/** OUCH 4.2 over SoupBinTCP 3.0. */
export async function startOuch(context: GatewayContext, { port }: { readonly port: number }): Promise<Listener> {
  const sessions = new OuchSessions(context);

  async function authenticate(user: string, password: string) {
    const account = await context.accounts.logOn(user, password);
    if (account.portSettings.dropCopy)
      throw new LogonRefused("unauthorized", "a drop copy account logs on through FIX");
    return (await sessions.current(account)).soup;
  }

  try {
    const listener = await listen({ ...context, port, name: "OUCH" }, (connection) =>
      serveSoup(connection, { authenticate }),
    );
    sessions.resume();
    return { port: listener.port, stop: () => listener.stop().then(() => sessions.stop()) };
  } catch (error) {
    await sessions.stop();
    throw error;
  }
}
