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
import { type VenueOptions, venueConfigOf } from "./options.ts";
import { hostInUrl, isLoopback, LOOPBACK, reachableHost } from "./server/address.ts";
import { HttpServer } from "./server/server.ts";
import { SOCKET_PATH } from "./server/sockets.ts";
import { createOrResumeVenue } from "./startup.ts";
import { openStorage } from "./storage.ts";
import { Supervisor } from "./supervisor.ts";

export interface LocalVenue {
  readonly url: string;
  readonly streamUrl: string;
  readonly keys: VenueKeys;
  /** Empty for a venue in memory. */
  readonly keysPath: string;
  /** True if this start created the venue, and false if it resumed one from the folder. */
  readonly isNew: boolean;
  readonly hasBots: boolean;
  /** FIX, OUCH and ITCH, if they were asked for and could start. */
  readonly gateway?: LocalGateway;
  /** Resolves, with the cause, if the storage has failed and cannot be opened again. The venue then answers only 503. */
  readonly failed: Promise<Error>;
  /** @internal What its handlers run on, for reading its tables from this process. */
  readonly services: Services;
  /** Listens to what the cloud puts on EventBridge. Returns a function that removes the listener. */
  onBusEvent(listener: BusListener): () => void;
  /** Finishes the requests under way, and frees the port and the folder. */
  stop(): Promise<void>;
}

/** Starts a venue in this process, and resolves once it answers. A start that fails leaves nothing open. */
export async function startVenue(options: VenueOptions = {}): Promise<LocalVenue> {
  const config = venueConfigOf(options);
  const { host = LOOPBACK, port = 0, allowedHosts = [], log = warn, onProgress = warn } = options;
  const logger = lineLogger(log);
  const server = new HttpServer(logger, [host, ...allowedHosts]);
  const { data, directory, reopen, unlock } = await openStorage(options, log, onProgress);
  const keysPath = directory && join(directory, FILES.keys);
  const supervisor = new Supervisor(data, reopen, logger);
  let bots: RunningBots | undefined;
  let gateway: LocalGateway | undefined;
  let stopping: Promise<void> | undefined;
  const stop = () =>
    (stopping ??= Promise.all([gateway?.stop(), bots?.stop()])
      .finally(() => server.close())
      .finally(() => supervisor.stop())
      .then(() => {})
      .finally(unlock));

  try {
    const address = `${hostInUrl(reachableHost(host))}:${await server.listen(port, host)}`;
    if (!isLoopback(host)) log(`listening on ${host}, beyond this machine: keys and orders travel in clear text`);
    const { keys, isNew } = await supervisor.start((runtime) =>
      createOrResumeVenue(runtime, keysPath, options, config),
    );
    server.open(supervisor);
    const url = `http://${address}`;
    if (await hasBots(supervisor.services, options)) bots = await startDemoBots(url, keys, options);
    gateway = await tryStartGateway({ url, keys, host, directory }, options);
    return {
      url,
      streamUrl: `ws://${address}${SOCKET_PATH}`,
      keys,
      keysPath: keysPath ?? "",
      isNew,
      hasBots: bots !== undefined,
      gateway,
      failed: supervisor.failed,
      get services() {
        return supervisor.services;
      },
      onBusEvent: (listener) => supervisor.bus.listen(listener),
      stop,
    };
  } catch (error) {
    // The first error is the one to report.
    await stop().catch(() => {});
    throw error;
  }
}

/** The venue goes on without its gateway, as it must when the key in `keys.json` has been revoked. */
async function tryStartGateway(venue: GatewayVenue, { gateway, log = warn }: VenueOptions) {
  if (gateway === undefined) return undefined;
  const { startLocalGateway } = await import("./gateway.ts");
  const onError = (error: Error) => void log(`FIX, OUCH and ITCH are off: ${error.message}`);
  return startLocalGateway(venue, gateway, log).catch(onError);
}

async function startDemoBots(
  url: string,
  keys: VenueKeys,
  { seed, log = warn }: VenueOptions,
): Promise<RunningBots | undefined> {
  const client = new VenueClient({ url, key: keys.operator });
  const symbols = DEMO_SYMBOLS.map(({ symbol }) => symbol);
  // The venue goes on without them, as it must when the key in `keys.json` has been revoked.
  const onError = (error: Error) => void log(`the bots have stopped: ${error.message}`);
  const bots = await startBots(client, { seed, symbols, log }).catch(onError);
  bots?.ended.catch(onError);
  return bots;
}
