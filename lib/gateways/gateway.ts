// Starts and stops a gateway: its data folder, its accounts, and the FIX, OUCH and ITCH servers.

import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createSecureContext } from "node:tls";
import { VenueClient, VenueRefusal } from "../client/index.ts";
import { printable, warn } from "../core/platform/printable.ts";
import { Accounts } from "./accounts/accounts.ts";
import { NO_ACCOUNTS, readAccounts, writeAccounts } from "./accounts/accounts-file.ts";
import { lockDataFolder } from "./data-folder.ts";
import { startFix } from "./fix/index.ts";
import { startItch } from "./itch/index.ts";
import type { GatewayOptions, Ports, TlsFiles } from "./options.ts";
import { startOuch } from "./ouch/index.ts";
import type { GatewayContext } from "./server/context.ts";

export interface RunningGateway {
  readonly host: string;
  /** A protocol that is off has none. */
  readonly ports: Ports;
  readonly accountsPath: string;
  /** Ends each connection with a reason, and frees the ports and the folder. */
  stop(): Promise<void>;
}

type Cleanups = (() => unknown)[];

const MAX_LOG_LINE_LENGTH = 500;
const VENUE_RETRY_MILLIS = 500;

/** Resolves once the venue answers and the ports listen. A start that fails leaves nothing open. */
export async function startGateway(options: GatewayOptions): Promise<RunningGateway> {
  const { url, streamUrl, host = "127.0.0.1", tls, limits, orFreePort, operatorKey, log: write = warn } = options;
  const probe = new VenueClient({ url, key: operatorKey, attempts: 1, timeoutMillis: 3_000 });
  if (tls) checkTls(tls);
  if (options.moldTo?.length && (options.moldPort === false || options.itchPort === false)) {
    throw new Error("MoldUDP64 has a destination, but its port or ITCH's is off");
  }
  const directory = resolve(options.dataDirectory);
  const accountsPath = resolve(options.accountsPath ?? join(directory, "accounts.json"));
  let accounts: Accounts | undefined;
  const log = (line: string) => write(printable((accounts?.redact(line) ?? line).slice(0, MAX_LOG_LINE_LENGTH)));
  const read = async () => {
    const file = await readAccounts(accountsPath);
    if (file === undefined) throw new Error(`there is no accounts file at ${accountsPath}`);
    return { ...file, operatorKey: operatorKey ?? file.operatorKey };
  };
  const cleanups: Cleanups = [(await lockDataFolder(directory)).release];
  let stopping: Promise<void> | undefined;
  const stop = () => (stopping ??= runCleanups(cleanups, log));

  try {
    if (options.accountsPath === undefined && !(await readAccounts(accountsPath))) {
      await writeAccounts(accountsPath, NO_ACCOUNTS);
    }
    await read();
    await waitForVenue(probe, log, options.signal);
    accounts = await Accounts.open({ url, streamUrl, log, read, reviewMillis: options.reviewMillis });
    cleanups.push(() => accounts?.stop());
    const context = { url, streamUrl, host, tls, directory, accounts, log, limits, orFreePort };
    return { host, ports: await startProtocols(context, options, cleanups), accountsPath, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function startProtocols(context: GatewayContext, options: GatewayOptions, cleanups: Cleanups): Promise<Ports> {
  const { fixPort = 0, ouchPort = 0, itchPort = 0, moldPort = 0, moldTo = [] } = options;
  const mold = moldPort === false ? undefined : { port: moldPort, destinations: moldTo };
  const withCleanup = <Started extends { stop(): unknown }>(started: Started) => {
    cleanups.push(() => started.stop());
    return started;
  };
  const hasItch = itchPort !== false && (await canServeItch(context));
  const fix = fixPort === false ? undefined : withCleanup(await startFix(context, { port: fixPort }));
  const ouch = ouchPort === false ? undefined : withCleanup(await startOuch(context, { port: ouchPort }));
  const itch = hasItch ? withCleanup(await startItch(context, { port: itchPort, mold })) : undefined;
  return { fix: fix?.port, ouch: ouch?.port, itch: itch?.port, mold: itch?.moldPort };
}

async function canServeItch({ accounts: { operator }, log }: GatewayContext): Promise<boolean> {
  if (operator === undefined) log("ITCH is off, as it needs an operator's key");
  else if ((await operator.me().catch(rejectOperatorKey)).role !== "operator")
    rejectOperatorKey(new Error("it is a member's"));
  return operator !== undefined;
}

function rejectOperatorKey(cause: Error): never {
  throw new Error(`cannot use the operator's key for ITCH: ${cause.message}`, { cause });
}

function checkTls({ cert, key }: TlsFiles): void {
  try {
    if (cert.length === 0 || key.length === 0) throw new Error("one of them is empty");
    createSecureContext({ cert, key });
  } catch (cause) {
    const { reason, message } = cause as Error & { reason?: string };
    throw new Error(`cannot use the TLS certificate and key: ${reason ?? message}`, { cause });
  }
}

/** An error that a retry cannot fix, such as a 404, means that there is no venue at the address. */
async function waitForVenue(probe: VenueClient, log: (line: string) => void, signal?: AbortSignal): Promise<void> {
  for (let attempt = 1; ; attempt += 1) {
    try {
      await probe.request("GET", "/v1/health");
      return;
    } catch (error) {
      // The symbols that have not stopped can trade.
      if (error instanceof VenueRefusal && error.problem.reason === "degraded") return;
      if (error instanceof VenueRefusal && error.problem.status < 429) {
        throw new Error(`cannot find a venue at that address: ${error.message}`, { cause: error });
      }
      if (attempt === 1) log(`waiting for the venue: ${(error as Error).message}`);
    }
    await sleep(VENUE_RETRY_MILLIS, undefined, { signal });
  }
}

async function runCleanups(cleanups: Cleanups, log: (line: string) => void): Promise<void> {
  for (const stop of cleanups.toReversed()) {
    try {
      await stop();
    } catch (error) {
      log(`a fault while stopping: ${(error as Error).message}`);
    }
  }
}
