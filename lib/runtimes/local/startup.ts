import type { VenueConfig } from "../../core/venue/config.ts";
import { setUpVenue } from "../../core/venue/setup.ts";
import { UNFINISHED_RESTORE } from "../../features/operations/backup/records.ts";
import { catchUpManualClock, resumeClock } from "./clock.ts";
import { backfillBots, enterDemoOrders, hasBots } from "./demo.ts";
import { initializeVenue, recoverKeys } from "./first-start.ts";
import type { VenueKeys } from "./keys-file.ts";
import type { VenueOptions } from "./options.ts";
import type { Runtime } from "./runtime.ts";

export interface StartResult {
  readonly keys: VenueKeys;
  readonly isNew: boolean;
}

/** Creates a new venue, or resumes an existing one. There is no `keysPath` for a venue in memory. */
export async function createOrResumeVenue(
  runtime: Runtime,
  keysPath: string | undefined,
  options: VenueOptions,
  config: VenueConfig,
): Promise<StartResult> {
  const { services, data } = runtime;
  if (await services.store.get("venue", UNFINISHED_RESTORE)) {
    throw new Error('the data folder is only half restored. Run "crossbook restore" again with the same backup');
  }
  if (keysPath === undefined || !data.spool.isInitialized) {
    return { keys: await data.database.atomically(() => createVenue(runtime, keysPath, options, config)), isNew: true };
  }
  const keys = await recoverKeys(services, keysPath);
  if (options.venue) await setUpVenue(services, config, keys.operator);
  await resumeVenue(runtime, options.clock);
  return { keys, isNew: false };
}

async function createVenue(runtime: Runtime, keysPath: string | undefined, options: VenueOptions, config: VenueConfig) {
  const { services, data } = runtime;
  const { empty, venue, seed } = options;
  const keys = await initializeVenue(services, keysPath, config, !empty);
  await runtime.startQueue();
  if (await hasBots(services, options)) await backfillBots(services, seed);
  else if (!empty && !venue) await enterDemoOrders(services);
  await runtime.awaitBacklog();
  data.spool.record("founded", true);
  return keys;
}

/** The clock comes first: the queue's commands set wake-ups, which read it. */
export async function resumeVenue(runtime: Runtime, clock?: string): Promise<void> {
  await resumeClock(runtime.services, runtime.data.spool, clock);
  await runtime.startQueue();
  await runtime.awaitBacklog();
  if (!runtime.data.wasStoppedCleanly) await catchUpManualClock(runtime.services);
}
