import type { Accounts } from "../accounts/accounts.ts";
import type { Limits } from "./connection.ts";
import type { TlsFiles } from "./listener.ts";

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
  /** Logs a line for the operator, with control characters escaped and keys and passwords hidden. */
  readonly log: (line: string) => void;
  readonly limits?: Partial<Limits>;
  /** If a port is in use, a free one is taken instead. */
  readonly orFreePort?: boolean;
}
