import { mkdir, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  type AccountEntry,
  NO_ACCOUNTS,
  newPassword,
  readAccounts,
  writeAccounts,
  writePrivateFile,
} from "../../gateways/accounts/accounts-file.ts";
import { quickfixConfiguration } from "../../gateways/fix/quickfix.ts";
import { type PortOptions, type RunningGateway, startGateway } from "../../gateways/index.ts";
import type { VenueKeys } from "./keys-file.ts";
import { reachableHost } from "./server/address.ts";

export interface LocalGateway extends RunningGateway {
  /** The settings of a QuickFIX initiator for the first account that trades, if there is one. */
  readonly quickfixPath?: string;
}

/** The first start gives each member an account under its MPID. After that, the accounts are the user's to change. */
async function ensureAccounts(path: string, { operator, members }: VenueKeys): Promise<AccountEntry[]> {
  const saved = await readAccounts(path);
  const accounts =
    saved?.accounts ?? Object.entries(members).map(([user, key]) => ({ user, password: newPassword(), key }));
  if (saved?.operatorKey !== operator) await writeAccounts(path, { ...NO_ACCOUNTS, operatorKey: operator, accounts });
  return accounts;
}

export interface GatewayVenue {
  readonly url: string;
  readonly keys: VenueKeys;
  /** The address to listen on. */
  readonly host: string;
  /** The data folder, unless the venue is in memory. */
  readonly directory: string | undefined;
}

type Log = (line: string) => void;

/** FIX, OUCH and ITCH for a local venue. Their data is in its `gateway/`, or in a temporary folder until they stop. */
export async function startLocalGateway(venue: GatewayVenue, ports: PortOptions, log: Log): Promise<LocalGateway> {
  if (venue.directory !== undefined) return startIn(join(venue.directory, "gateway"), venue, ports, log);
  const temporary = await mkdtemp(join(tmpdir(), "crossbook-gateway-"));
  const remove = () => rm(temporary, { recursive: true, force: true });
  try {
    const gateway = await startIn(temporary, venue, ports, log);
    return { ...gateway, stop: () => gateway.stop().finally(remove) };
  } catch (error) {
    await remove();
    throw error;
  }
}

async function startIn(
  dataDirectory: string,
  { url, keys, host }: GatewayVenue,
  ports: PortOptions,
  log: Log,
): Promise<LocalGateway> {
  await mkdir(dataDirectory, { recursive: true, mode: 0o700 });
  const accounts = await ensureAccounts(join(dataDirectory, "accounts.json"), keys);
  const gateway = await startGateway({ ...ports, url, host, dataDirectory, log });
  const trader = accounts.find(({ dropCopy }) => !dropCopy);
  const port = gateway.ports.fix;
  if (trader === undefined || port === undefined) return gateway;
  const quickfixPath = join(dataDirectory, "quickfix.cfg");
  try {
    const { user, password } = trader;
    await writePrivateFile(quickfixPath, quickfixConfiguration({ host: reachableHost(host), port, user, password }));
    return { ...gateway, quickfixPath };
  } catch (error) {
    await gateway.stop();
    throw error;
  }
}
