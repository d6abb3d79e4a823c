import { printable, warn } from "../../core/platform/printable.ts";
import { readVenueFile } from "../../core/venue/venue-file.ts";
import { startVenue } from "../../runtimes/local/index.ts";
import { DEFAULT_PORTS, type PortFlags, portOptionsOf } from "../gateway/port-options.ts";
import { waitForStopSignal } from "../output/terminal.ts";
import { readyLine, welcomeLines } from "./welcome.ts";

export interface ServeFlags extends PortFlags {
  readonly port: number;
  readonly host: string;
  readonly allowHost?: string[];
  readonly data: string;
  readonly memory?: boolean;
  readonly allowDamage?: boolean;
  readonly json?: boolean;
  readonly clock?: string;
  readonly start?: string;
  readonly empty?: boolean;
  readonly venue?: string;
  readonly bots: boolean;
  readonly seed?: number;
  readonly gateway: boolean;
}

export async function serve({ data, memory, allowHost, json, venue: venuePath, ...flags }: ServeFlags): Promise<void> {
  const file = venuePath === undefined ? undefined : await readVenueFile(venuePath);
  const stopRequested = waitForStopSignal();
  const ports = { ...portOptionsOf(flags, flags.port === 0 ? {} : DEFAULT_PORTS), orFreePort: true };
  const gateway = flags.gateway ? ports : undefined;
  const dataDirectory = memory ? undefined : data;
  const venue = await startVenue({ ...flags, allowedHosts: allowHost, dataDirectory, venue: file, gateway });
  try {
    if (!venue.isNew && flags.start !== undefined) warn("--start is ignored: this folder goes on from its own clock");
    console.log((json ? [readyLine(venue)] : await welcomeLines(venue)).map(printable).join("\n"));
    const failure = await Promise.race([venue.failed, stopRequested.then(() => undefined)]);
    if (failure) throw failure;
  } finally {
    await venue.stop();
  }
}
