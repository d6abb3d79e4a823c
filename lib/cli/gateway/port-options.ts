import { type Command, InvalidArgumentError } from "commander";
import { type Destination, parseDestination } from "../../gateways/mold/socket.ts";
import type { PortOptions, Ports } from "../../gateways/options.ts";
import { parsePort } from "../options/parsers.ts";

/** Commander gives `false` a meaning of its own, so a disabled port stays the string "off". */
type PortFlag = number | "off";

export interface PortFlags {
  readonly fixPort?: PortFlag;
  readonly ouchPort?: PortFlag;
  readonly itchPort?: PortFlag;
  readonly moldPort?: PortFlag;
  readonly moldTo?: Destination[];
}

export const DEFAULT_PORTS = { fix: 9878, ouch: 9879, itch: 9880, mold: 9881 };

function parsePortOrOff(text: string): PortFlag {
  return text === "off" ? text : parsePort(text);
}

function collectDestination(text: string, earlier: Destination[] = []): Destination[] {
  try {
    return [...earlier, parseDestination(text)];
  } catch (error) {
    throw new InvalidArgumentError(`${(error as Error).message}.`);
  }
}

export function addGatewayPorts(command: Command): Command {
  const { fix, ouch, itch, mold } = DEFAULT_PORTS;
  return command
    .option(
      "--fix-port <port>",
      `FIX 4.2; 0 picks a free port, and off leaves it out (default: ${fix})`,
      parsePortOrOff,
    )
    .option("--ouch-port <port>", `OUCH 4.2; takes 0 and off too (default: ${ouch})`, parsePortOrOff)
    .option("--itch-port <port>", `ITCH 5.0 over SoupBinTCP; takes 0 and off too (default: ${itch})`, parsePortOrOff)
    .option(
      "--mold-port <port>",
      `the UDP port for MoldUDP64 requests; takes 0 and off too (default: ${mold})`,
      parsePortOrOff,
    )
    .option("--mold-to <ip:port>", "send ITCH over MoldUDP64 here; may be repeated", collectDestination);
}

export function portOptionsOf(flags: PortFlags, defaults: Ports): PortOptions {
  const toOption = (flag: PortFlag | undefined) => (flag === "off" ? false : flag);
  return {
    fixPort: toOption(flags.fixPort ?? defaults.fix),
    ouchPort: toOption(flags.ouchPort ?? defaults.ouch),
    itchPort: toOption(flags.itchPort ?? defaults.itch),
    moldPort: toOption(flags.moldPort ?? defaults.mold),
    moldTo: flags.moldTo,
  };
}
