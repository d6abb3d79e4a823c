import type { Accounts } from "./accounts/accounts.ts";
import type { Destination } from "./mold/socket.ts";
import type { Limits, TlsFiles } from "./server/connection.ts";

export type { Destination, Limits, TlsFiles };

/** What each protocol is started with. */
export interface GatewayContext {
  /** The venue's address. */
  readonly url: string;
  /** Its WebSocket, where that is not `url` with `/v1/stream`. */
  readonly streamUrl?: string;
  /** The address to listen on. */
  readonly host: string;
  readonly tls?: TlsFiles;
  /** The gateway's data folder. Each protocol keeps a folder of its own inside it. */
  readonly directory: string;
  readonly accounts: Accounts;
  /** Takes a line for the operator. It escapes what a terminal would obey, and hides keys and passwords. */
  readonly log: (line: string) => void;
  readonly limits?: Partial<Limits>;
  /** A port that is taken gives way to a free one. */
  readonly orFreePort?: boolean;
}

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
  /** `accounts.json` in the data folder, if not said. */
  readonly accountsPath?: string;
  /** For ITCH. It goes before the one in the accounts file. */
  readonly operatorKey?: string;
  /** 127.0.0.1, if not said. */
  readonly host?: string;
  /** How often the accounts file and the keys are checked again. */
  readonly reviewMillis?: number;
  /** Takes each line of the log. Standard error, if not said. */
  readonly log?: (line: string) => void;
  /** Ends the wait for a venue that is down. */
  readonly signal?: AbortSignal;
}
