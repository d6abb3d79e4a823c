import { readFile } from "node:fs/promises";
import { printable, warn } from "../../core/platform/printable.ts";
import { startGateway, type TlsFiles } from "../../gateways/index.ts";
import { isLoopback } from "../../runtimes/local/server/address.ts";
import { waitForStopSignal } from "../output/terminal.ts";
import { labelledLine, portLines } from "./port-lines.ts";
import { DEFAULT_PORTS, type PortFlags, portOptionsOf } from "./port-options.ts";

interface GatewayFlags extends PortFlags {
  readonly url: string;
  readonly streamUrl?: string;
  readonly operatorKey?: string;
  readonly data: string;
  readonly accounts?: string;
  readonly host: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

async function readTls({ tlsCert, tlsKey }: GatewayFlags): Promise<TlsFiles | undefined> {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined) throw new Error("--tls-cert and --tls-key go together");
  const read = (path: string) =>
    readFile(path).catch(({ message }) => Promise.reject(new Error(`cannot read ${path}: ${message}`)));
  return { cert: await read(tlsCert), key: await read(tlsKey) };
}

export async function runGateway(flags: GatewayFlags): Promise<void> {
  const { url, streamUrl, operatorKey, data: dataDirectory, accounts: accountsPath, host } = flags;
  const tls = await readTls(flags);
  const startup = new AbortController();
  const { signal } = startup;
  const stopRequested = waitForStopSignal().then(() => startup.abort());
  const options = { url, streamUrl, operatorKey, dataDirectory, accountsPath, host, tls, signal };
  const gateway = await startGateway({ ...options, ...portOptionsOf(flags, DEFAULT_PORTS) }).catch((error) => {
    if (!signal.aborted) throw error;
  });
  if (!gateway) return;
  if (!tls && !isLoopback(host)) {
    warn(`without --tls-cert, passwords and orders reach ${host} in clear text`);
  }
  const lines = [
    `The gateway to ${url} is running${tls ? ", with TLS on its TCP ports" : ""}.`,
    "",
    ...portLines(host, gateway.ports),
    labelledLine("Accounts", gateway.accountsPath),
    "",
    "Ctrl-C stops the gateway. Its sessions go on at the next start.",
  ];
  console.log(lines.map(printable).join("\n"));
  await stopRequested;
  await gateway.stop();
}
