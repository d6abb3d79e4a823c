import { setTimeout as sleep } from "node:timers/promises";
import { type VenueClient, VenueRefusal } from "../index.ts";
import { DemoMarket, type DemoOptions } from "./demo-market.ts";

export interface StartBotsOptions extends DemoOptions {
  /** The real time between rounds, whatever the clock's speed. */
  readonly roundMillis?: number;
  /** Called with a message when the venue stops answering, and when it answers again. */
  readonly log?: (line: string) => void;
}

export interface RunningBots {
  /** Settles when the bots have ended. It rejects if the venue stops accepting their key. */
  readonly ended: Promise<void>;
  /** Cancels their resting orders and quotes, and ends them. */
  stop(): Promise<void>;
}

function isKeyRefused(error: unknown): boolean {
  return error instanceof VenueRefusal && [401, 403].includes(error.problem.status);
}

/** Runs the bots on a venue's own clock. Resolves after their first round, and rejects if that fails. */
export async function startBots(client: VenueClient, options: StartBotsOptions = {}): Promise<RunningBots> {
  const { roundMillis = 1_000, log = () => {} } = options;
  const market = new DemoMarket(client, options);
  const runRound = async () => market.send((await market.decide()).commands);
  const stopping = new AbortController();

  async function keepTrading(): Promise<void> {
    let isFailing = false;
    for (;;) {
      await sleep(roundMillis, undefined, { signal: stopping.signal }).catch(() => {});
      if (stopping.signal.aborted) break;
      try {
        await runRound();
        if (isFailing) log("the bots are trading again");
        isFailing = false;
      } catch (error) {
        if (isKeyRefused(error)) throw error;
        if (!isFailing) log(`the bots are waiting: ${(error as Error).message}`);
        isFailing = true;
      }
    }
    await market.withdraw().catch((error) => log(`the bots' orders may still rest: ${error.message}`));
  }

  await runRound();
  const ended = keepTrading();
  return {
    ended,
    stop() {
      stopping.abort();
      return ended.catch(() => {});
    },
  };
}
