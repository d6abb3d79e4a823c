import { printable, warn } from "../core/platform/printable.ts";
import { readVenueFile } from "../core/venue/venue-file.ts";
import { startVenue } from "../runtimes/local/index.ts";
import { type PortFlags, portOptionsOf, USUAL_PORTS } from "./gateway-ports.ts";
import { signalled } from "./terminal.ts";
import { readyLine, welcome } from "./welcome.ts";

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
  const told = signalled();
  const ports = { ...portOptionsOf(flags, flags.port === 0 ? {} : USUAL_PORTS), orFreePort: true };
  const gateway = flags.gateway ? ports : undefined;
  const dataDirectory = memory ? undefined : data;
  const venue = await startVenue({ ...flags, allowedHosts: allowHost, dataDirectory, venue: file, gateway });
  try {
    if (!venue.isNew && flags.start !== undefined) warn("--start is ignored: this folder goes on from its own clock");
    console.log((json ? [readyLine(venue)] : await welcome(venue)).map(printable).join("\n"));
    const failure = await Promise.race([venue.failed, told.then(() => undefined)]);
    if (failure) throw failure;
  } finally {
    await venue.stop();
  }
}
