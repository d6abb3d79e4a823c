import { parseVenueConfig, type VenueConfig, type VenueFile } from "../../core/venue/config.ts";
import type { PortOptions } from "../../gateways/options.ts";
import { DEMO_SYMBOLS } from "../../research/agents/symbols.ts";

export interface VenueOptions {
  /** By default, or for 0, the system picks a free port. */
  readonly port?: number;
  /** The address to listen on. 127.0.0.1 by default. */
  readonly host?: string;
  /** More names that a request's `Host` may have, such as that of a container. */
  readonly allowedHosts?: readonly string[];
  /** Without it the venue runs in memory, and its data ends with it. */
  readonly dataDirectory?: string;
  /** Starts on a folder that has damaged items or has lost its latest writes. */
  readonly allowDamage?: boolean;
  /** `real`, `manual` or a speed such as `60x`. */
  readonly clock?: string;
  /** Where a new folder's clock begins, such as `2026-03-02 09:25`. */
  readonly start?: string;
  /** Gives a new folder no demo symbols, members or orders. */
  readonly empty?: boolean;
  /** A venue file's content. Its symbols replace the demo's. */
  readonly venue?: VenueFile;
  /** Runs the bots, if the folder is a demo and its clock runs. */
  readonly bots?: boolean;
  readonly seed?: number;
  /** Runs FIX, OUCH and ITCH too. `{}` gives each a free port. */
  readonly gateway?: PortOptions;
  /** Takes each warning and error as a line. Standard error by default. */
  readonly log?: (line: string) => void;
  /** Takes a line now and then while an older folder is converted. Standard error by default. */
  readonly onProgress?: (line: string) => void;
}

/** The opening indicator is running, and the cross is 45 seconds away. */
const DEMO_START = "2026-03-02 09:29:15";
const SHORTLY_BEFORE_THE_OPEN = "2026-03-02 09:25";
/** A manual clock never goes back, so it begins where a whole day's file can follow. */
const SYSTEM_OPEN = "2026-03-02 04:00";

/** The options override the venue file, which overrides the defaults. Throws `InvalidInput`. */
export function venueConfigOf({ venue, empty, ...options }: VenueOptions): VenueConfig {
  const clock = options.clock ?? venue?.clock ?? "1x";
  const runningStart = clock === "1x" && !empty && !venue ? DEMO_START : SHORTLY_BEFORE_THE_OPEN;
  const usualStart = clock === "real" ? undefined : clock === "manual" ? SYSTEM_OPEN : runningStart;
  const file = venue ?? { symbols: empty ? [] : DEMO_SYMBOLS };
  return parseVenueConfig({ ...file, clock, start: options.start ?? venue?.start ?? usualStart });
}
