import type { Command } from "commander";
import { VenueClient } from "../../client/index.ts";
import { resolveKey, type VenueFlags, withVenueOptions } from "../options/venue-options.ts";

export interface RemoteOptions extends VenueFlags {
  readonly streamUrl?: string;
  readonly json?: boolean;
}

/** A subcommand that talks to a running venue. */
export function remoteCommand(parent: Command, usage: string, description: string): Command {
  return withVenueOptions(parent.command(usage).description(description), "your key").option("--json", "print JSON");
}

export function clientOf(options: RemoteOptions): VenueClient {
  return new VenueClient({ url: options.url, streamUrl: options.streamUrl, key: resolveKey(options), attempts: 3 });
}
