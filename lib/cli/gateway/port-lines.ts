// The lines in which `serve` and `gateway` print their addresses when they start.

import type { Ports } from "../../gateways/options.ts";
import { hostInUrl } from "../../runtimes/local/server/address.ts";

export function labelledLine(label: string, text: string): string {
  return `  ${label.padEnd(10)}${text}`;
}

/** A line for each port that listens. */
export function portLines(host: string, { fix, ouch, itch, mold }: Ports): string[] {
  return Object.entries({ FIX: fix, OUCH: ouch, ITCH: itch, MoldUDP64: mold })
    .filter(([, port]) => port !== undefined)
    .map(([label, port]) => labelledLine(label, `${hostInUrl(host)}:${port}`));
}
