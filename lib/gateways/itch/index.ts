import { join } from "node:path";
import { type MoldOptions, MoldServer } from "../mold/index.ts";
import type { GatewayContext } from "../server/context.ts";
import { listen } from "../server/listener.ts";
import { serveSoup } from "../soup/index.ts";
import { DayLog } from "./day-log.ts";
import { FeedPublisher } from "./feed-publisher.ts";
import { ItchSessions } from "./sessions.ts";
import { NEEDS_OPERATOR, todayAt } from "./venue-queries.ts";

export interface ItchOptions {
  /** SoupBinTCP's. 0 picks a free one. */
  readonly port: number;
  /** Without it, there is no UDP socket. */
  readonly mold?: Pick<MoldOptions, "port" | "destinations" | "heartbeatMillis">;
  readonly pollIntervalMillis?: number;
}

export interface RunningItch {
  readonly port: number;
  /** Where MoldUDP64 takes requests. */
  readonly moldPort: number | undefined;
  stop(): Promise<void>;
}

/** Serves TotalView-ITCH 5.0. It takes logins at once, and catches up with the venue afterwards. */
export async function startItch(context: GatewayContext, options: ItchOptions): Promise<RunningItch> {
  const { accounts, host, orFreePort } = context;
  const client = accounts.operator;
  if (client === undefined) throw new Error(NEEDS_OPERATOR);
  const folder = join(context.directory, "itch");
  const sessions = new ItchSessions(folder, DayLog.latestIn(folder) ?? new DayLog(folder, await todayAt(client)));
  const log = (line: string) => context.log(`ITCH: ${line}`);
  const authenticate = async (user: string, password: string) =>
    sessions.soupSession(await accounts.logOn(user, password));
  const started: { stop(): unknown }[] = [{ stop: () => sessions.close() }];
  const stop = async () => {
    for (const part of started.splice(0).reverse()) await part.stop();
  };
  try {
    const mold = options.mold && (await MoldServer.open({ ...options.mold, host, orFreePort, log }));
    if (mold !== undefined) {
      started.push(mold);
      await sessions.attachMold(mold);
    }
    const soup = await listen({ ...context, port: options.port, name: "ITCH" }, (connection) =>
      serveSoup(connection, { authenticate }),
    );
    const streamUrl =
      context.streamUrl || `${context.url.replace(/^http/i, "ws").replace(/(\/v1)?\/*$/, "")}/v1/stream`;
    started.push(
      soup,
      new FeedPublisher({ client, streamUrl, sessions, log, pollIntervalMillis: options.pollIntervalMillis }),
    );
    return { port: soup.port, moldPort: mold?.port, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
