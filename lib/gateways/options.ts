import type { Destination } from "./mold/socket.ts";
import type { Limits } from "./server/connection.ts";
import type { GatewayContext } from "./server/context.ts";
import type { TlsFiles } from "./server/listener.ts";

export type { Destination, Limits, TlsFiles };

/** A port that is 0 or left out is a free one, and `false` turns its protocol off. */
export interface PortOptions {
  readonly fixPort?: number | false;
  readonly ouchPort?: number | false;
  /** ITCH over SoupBinTCP. `false` turns MoldUDP64 off too. */
  readonly itchPort?: number | false;
  /** The UDP port that answers MoldUDP64 requests. */
  readonly moldPort?: number | false;
  /** Where MoldUDP64 packets are sent. */
  readonly moldTo?: readonly Destination[];
  readonly orFreePort?: boolean;
}

export interface Ports {
  readonly fix?: number;
  readonly ouch?: number;
  readonly itch?: number;
  readonly mold?: number;
}

export interface GatewayOptions extends PortOptions, Pick<GatewayContext, "url" | "streamUrl" | "tls" | "limits"> {
  readonly dataDirectory: string;
  /** Defaults to `accounts.json` in the data folder. */
  readonly accountsPath?: string;
  /** For ITCH. It overrides the one in the accounts file. */
  readonly operatorKey?: string;
  /** Defaults to 127.0.0.1. */
  readonly host?: string;
  /** How often the accounts file and the keys are checked again. */
  readonly reviewMillis?: number;
  /** Receives each line of the log. Defaults to standard error. */
  readonly log?: (line: string) => void;
  /** Ends the wait for a venue that is down. */
  readonly signal?: AbortSignal;
}
