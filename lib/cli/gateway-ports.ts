import { type Command, InvalidArgumentError } from "commander";
import { type Destination, parseDestination } from "../gateways/mold/socket.ts";
import type { PortOptions, Ports } from "../gateways/options.ts";
import { port } from "./values.ts";

/** Commander has its own meaning for `false`, so a flag keeps the word. */
type PortFlag = number | "off";

export interface PortFlags {
  readonly fixPort?: PortFlag;
  readonly ouchPort?: PortFlag;
  readonly itchPort?: PortFlag;
  readonly moldPort?: PortFlag;
  readonly moldTo?: Destination[];
}

export const USUAL_PORTS = { fix: 9878, ouch: 9879, itch: 9880, mold: 9881 };

function portOrOff(text: string): PortFlag {
  return text === "off" ? text : port(text);
}

function destinations(text: string, earlier: Destination[] = []): Destination[] {
  try {
    return [...earlier, parseDestination(text)];
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}

export function addGatewayPorts(command: Command): Command {
  const { fix, ouch, itch, mold } = USUAL_PORTS;
  return command
    .option("--fix-port <port>", `FIX 4.2; 0 picks a free port, and off leaves it out (default: ${fix})`, portOrOff)
    .option("--ouch-port <port>", `OUCH 4.2; takes 0 and off too (default: ${ouch})`, portOrOff)
    .option("--itch-port <port>", `ITCH 5.0 over SoupBinTCP; takes 0 and off too (default: ${itch})`, portOrOff)
    .option(
      "--mold-port <port>",
      `the UDP port for MoldUDP64 requests; takes 0 and off too (default: ${mold})`,
      portOrOff,
    )
    .option("--mold-to <ip:port>", "send ITCH over MoldUDP64 here; may be repeated", destinations);
}

export function portOptionsOf(flags: PortFlags, usual: Ports): PortOptions {
  const chosen = (flag: PortFlag | undefined) => (flag === "off" ? false : flag);
  return {
    fixPort: chosen(flags.fixPort ?? usual.fix),
    ouchPort: chosen(flags.ouchPort ?? usual.ouch),
    itchPort: chosen(flags.itchPort ?? usual.itch),
    moldPort: chosen(flags.moldPort ?? usual.mold),
    moldTo: flags.moldTo,
  };
}

/** A label and an address for each port that listens. */
export function portRows(host: string, { fix, ouch, itch, mold }: Ports): [string, string][] {
  const address = host.includes(":") ? `[${host}]` : host;
  return Object.entries({ FIX: fix, OUCH: ouch, ITCH: itch, MoldUDP64: mold })
    .filter(([, number]) => number !== undefined)
    .map(([label, number]) => [label, `${address}:${number}`]);
}
