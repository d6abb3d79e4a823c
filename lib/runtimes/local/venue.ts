import { join } from "node:path";
import { DEMO_SYMBOLS, type RunningBots, startBots } from "../../client/demo/index.ts";
import { VenueClient } from "../../client/index.ts";
import { warn } from "../../core/platform/printable.ts";
import type { Services } from "../../core/services.ts";
import type { BusListener } from "./bus.ts";
import { hasBots } from "./demo.ts";
import { FILES } from "./folder/files.ts";
import type { GatewayVenue, LocalGateway } from "./gateway.ts";
import type { VenueKeys } from "./keys-file.ts";
import { lineLogger } from "./logger.ts";
import { configOf, type VenueOptions } from "./options.ts";
import { hostInUrl, isLoopback, LOOPBACK, reachableHost } from "./server/address.ts";
import { HttpServer } from "./server/server.ts";
import { SOCKET_PATH } from "./server/sockets.ts";
import { beginOrResume } from "./starting.ts";
import { openStorage } from "./storage.ts";
import { Supervisor } from "./supervisor.ts";

export interface LocalVenue {
  readonly url: string;
  readonly streamUrl: string;
  readonly keys: VenueKeys;
  /** Empty for a venue in memory. */
  readonly keysPath: string;
  /** This start made the venue, as against going on with an old folder's. */
  readonly isNew: boolean;
  readonly hasBots: boolean;
  /** FIX, OUCH and ITCH, if they were asked for and could start. */
  readonly gateway?: LocalGateway;
  /** Resolves, with the cause, if the storage has failed and cannot be opened again. The venue then answers only 503. */
  readonly failed: Promise<Error>;
  /** @internal What its handlers run on, for reading its tables from this process. */
  readonly services: Services;
  /** Listens to what the cloud puts on EventBridge. Gives the function that ends the listening. */
  onBusEvent(listener: BusListener): () => void;
  /** Finishes the requests under way, and frees the port and the folder. */
  stop(): Promise<void>;
}

/** Starts a venue in this process, and resolves once it answers. A start that fails leaves nothing open. */
export async function startVenue(options: VenueOptions = {}): Promise<LocalVenue> {
  const config = configOf(options);
  const { host = LOOPBACK, port = 0, allowedHosts = [], log = warn, onProgress = warn } = options;
  const logger = lineLogger(log);
  const gateway = new HttpServer(logger, [host, ...allowedHosts]);
  const { data, directory, reopen, unlock } = await openStorage(options, log, onProgress);
  const keysPath = directory && join(directory, FILES.keys);
  const supervisor = new Supervisor(data, reopen, logger);
  let bots: RunningBots | undefined;
  let protocols: LocalGateway | undefined;
  let stopping: Promise<void> | undefined;
  const stop = () =>
    (stopping ??= Promise.all([protocols?.stop(), bots?.stop()])
      .finally(() => gateway.close())
      .finally(() => supervisor.stop())
      .then(() => {})
      .finally(unlock));

  try {
    const address = `${hostInUrl(reachableHost(host))}:${await gateway.listen(port, host)}`;
    if (!isLoopback(host)) log(`listening on ${host}, beyond this machine: keys and orders travel in clear text`);
    const { keys, isNew } = await supervisor.start((runtime) => beginOrResume(runtime, keysPath, options, config));
    gateway.open(supervisor);
    const url = `http://${address}`;
    if (await hasBots(supervisor.services, options)) bots = await startDemoBots(url, keys, options);
    protocols = await startProtocols({ url, keys, host, directory }, options);
    return {
      url,
      streamUrl: `ws://${address}${SOCKET_PATH}`,
      keys,
      keysPath: keysPath ?? "",
      isNew,
      hasBots: bots !== undefined,
      gateway: protocols,
      failed: supervisor.failed,
      get services() {
        return supervisor.services;
      },
      onBusEvent: (listener) => supervisor.bus.listen(listener),
      stop,
    };
  } catch (error) {
    // The first error is the one to tell.
    await stop().catch(() => {});
    throw error;
  }
}

/** The venue goes on without its gateway, as it must when the key in `keys.json` has been revoked. */
async function startProtocols(venue: GatewayVenue, { gateway, log = warn }: VenueOptions) {
  if (gateway === undefined) return undefined;
  const { startLocalGateway } = await import("./gateway.ts");
  const giveUp = (error: Error) => void log(`FIX, OUCH and ITCH are off: ${error.message}`);
  return startLocalGateway(venue, gateway, log).catch(giveUp);
}

async function startDemoBots(
  url: string,
  keys: VenueKeys,
  { seed, log = warn }: VenueOptions,
): Promise<RunningBots | undefined> {
  const client = new VenueClient({ url, key: keys.operator });
  const symbols = DEMO_SYMBOLS.map(({ symbol }) => symbol);
  // The venue goes on without them, as it must when the key in `keys.json` has been revoked.
  const giveUp = (error: Error) => void log(`the bots have stopped: ${error.message}`);
  const bots = await startBots(client, { seed, symbols, log }).catch(giveUp);
  bots?.ended.catch(giveUp);
  return bots;
}
