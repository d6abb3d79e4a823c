import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Command, Option } from "commander";

/** Where a running venue is, and which key to use. */
export interface VenueFlags {
  readonly url: string;
  readonly key?: string;
  readonly as?: string;
  readonly data: string;
}

export function urlOption(): Option {
  return new Option("--url <url>", "the venue's address").env("CROSSBOOK_URL").default("http://127.0.0.1:4757");
}

export function withVenueOptions(command: Command, keyDescription: string): Command {
  return command
    .addOption(urlOption())
    .addOption(new Option("--key <key>", keyDescription).env("CROSSBOOK_KEY"))
    .option("--as <who>", "take the key of an MPID, or of the operator, from a local venue's keys.json")
    .option("--data <dir>", "that venue's folder", ".crossbook");
}

function readStoredKey(data: string, holder: string): string {
  const path = join(data, "keys.json");
  let keys: { operator: string; members: Record<string, string> };
  try {
    keys = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    throw new Error(`cannot read ${path}: ${(error as Error).message}`);
  }
  const known = new Map([["operator", keys.operator], ...Object.entries(keys.members)]);
  const key = known.get(holder) ?? known.get(holder.toUpperCase());
  if (key === undefined) throw new Error(`${path} has no key for ${holder}, only for ${[...known.keys()].join(", ")}`);
  return key;
}

export function resolveKey({ key, as, data }: VenueFlags): string | undefined {
  return as === undefined ? key : readStoredKey(data, as);
}

export function requireOperatorKey(options: VenueFlags): string {
  const key = resolveKey(options);
  if (key === undefined) throw new Error("an operator's key is needed: give --key, or --as operator for a local venue");
  return key;
}
