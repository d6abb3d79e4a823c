import { once } from "node:events";
import { createServer, IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import type { Services } from "../../../core/services.ts";
import { within } from "../background.ts";
import { hostInUrl, isEveryAddress } from "./address.ts";
import { Bodies } from "./bodies.ts";
import { type HttpHandler, problemResult, respond, resultOf } from "./http.ts";
import { foreignRefusal } from "./origin.ts";
import { refuseUpgrade } from "./sockets.ts";

const MAX_HEAD_BYTES = 10_240;
const MAX_CONNECTIONS = 10_000;
const KEEP_ALIVE_MILLIS = 310_000;
const CLOSING_MILLIS = 5_000;

export interface Mounted {
  readonly api: HttpHandler;
  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void>;
}

/** Java's client and `curl --http2` offer an upgrade to HTTP/2 with a plain request, which must stay a plain request. */
class Request extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && this.headers.upgrade?.toLowerCase() === "websocket";
  }

  set upgrade(offered: boolean) {
    this.offersUpgrade = offered;
  }
}

/** One port for both APIs. It is taken first, and requests wait until `open`. */
export class HttpServer {
  private readonly server: Server;
  private readonly logger: Services["logger"];
  private readonly serving = new Set<Promise<void>>();
  private readonly bodies = new Bodies();
  private settle: (mounted: Mounted | undefined) => void = () => {};
  private mounted = new Promise<Mounted | undefined>((resolve) => {
    this.settle = resolve;
  });

  /** `hosts` are the names that it answers to, beside those of loopback. */
  constructor(logger: Services["logger"], hosts: readonly string[]) {
    this.logger = logger;
    const names = hosts.filter((host) => !isEveryAddress(host)).map(hostInUrl);
    const options = { IncomingMessage: Request, maxHeaderSize: MAX_HEAD_BYTES };
    this.server = createServer({ ...options, keepAliveTimeout: KEEP_ALIVE_MILLIS }, (request, response) =>
      this.serve(request.socket, async (mounted) => {
        const closed = new Promise((resolve) => response.once("close", resolve));
        const foreign = foreignRefusal(request, names);
        respond(response, foreign ? problemResult(foreign) : await resultOf(request, mounted, this.bodies));
        await closed;
      }),
    );
    this.server.maxConnections = MAX_CONNECTIONS;
    this.server.on("upgrade", (request, stream, head) => {
      stream.on("error", () => stream.destroy());
      const foreign = foreignRefusal(request, names);
      if (foreign) refuseUpgrade(stream, foreign);
      else this.serve(stream, (mounted) => mounted.upgrade(request, stream, head));
    });
  }

  /** Gives the port, which the system picks for 0. */
  async listen(port: number, host: string): Promise<number> {
    try {
      await once(this.server.listen(port, host), "listening");
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (["EADDRNOTAVAIL", "ENOTFOUND", "EAI_AGAIN", "EINVAL"].includes(code ?? "")) {
        throw new Error(`${host} is not an address of this machine. Choose another with --host`);
      }
      const cause = code === "EADDRINUSE" ? "is already in use" : `cannot be used (${message})`;
      throw new Error(`port ${port} ${cause}. Choose another with --port, or any free one with --port 0`);
    }
    return (this.server.address() as AddressInfo).port;
  }

  open(mounted: Mounted): void {
    this.settle(mounted);
  }

  /** Takes no more requests, and lets those under way finish. */
  async close(): Promise<void> {
    this.settle(undefined);
    this.mounted = Promise.resolve(undefined);
    await within(CLOSING_MILLIS, Promise.all(this.serving));
    this.server.close();
    this.server.closeAllConnections();
  }

  private serve(stream: Duplex, work: (mounted: Mounted) => Promise<void>): void {
    const serving = this.mounted
      .then((mounted) => (mounted && !stream.destroyed ? work(mounted) : void stream.destroy()))
      .catch((error) => {
        if (!stream.destroyed) this.logger.error("A request failed", { error });
        stream.destroy();
      })
      .finally(() => this.serving.delete(serving));
    this.serving.add(serving);
  }
}
