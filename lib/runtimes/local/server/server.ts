import { once } from "node:events";
import { createServer, IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { Duplex } from "node:stream";
import type { Services } from "../../../core/services.ts";
import { waitAtMost } from "../background.ts";
import { hostInUrl, isWildcardAddress } from "./address.ts";
import { BodyReader } from "./body-reader.ts";
import { type HttpHandler, handleRequest, problemResponse, respond } from "./http.ts";
import { checkHostAndOrigin } from "./origin.ts";
import { refuseUpgrade } from "./sockets.ts";

const MAX_HEADER_BYTES = 10_240;
const MAX_CONNECTIONS = 10_000;
const KEEP_ALIVE_MILLIS = 310_000;
const CLOSE_TIMEOUT_MILLIS = 5_000;

export interface RequestHandlers {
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

/** One port for both APIs. It is bound before the venue starts, and requests wait until `open`. */
export class HttpServer {
  private readonly server: Server;
  private readonly logger: Services["logger"];
  private readonly serving = new Set<Promise<void>>();
  private readonly bodyReader = new BodyReader();
  private resolveHandlers: (handlers: RequestHandlers | undefined) => void = () => {};
  private handlers = new Promise<RequestHandlers | undefined>((resolve) => {
    this.resolveHandlers = resolve;
  });

  /** `hosts` are the names that it answers to, beside those of loopback. */
  constructor(logger: Services["logger"], hosts: readonly string[]) {
    this.logger = logger;
    const names = hosts.filter((host) => !isWildcardAddress(host)).map(hostInUrl);
    const options = { IncomingMessage: Request, maxHeaderSize: MAX_HEADER_BYTES };
    this.server = createServer({ ...options, keepAliveTimeout: KEEP_ALIVE_MILLIS }, (request, response) =>
      this.serve(request.socket, async (handlers) => {
        const closed = new Promise((resolve) => response.once("close", resolve));
        const refusal = checkHostAndOrigin(request, names);
        respond(response, refusal ? problemResponse(refusal) : await handleRequest(request, handlers, this.bodyReader));
        await closed;
      }),
    );
    this.server.maxConnections = MAX_CONNECTIONS;
    this.server.on("upgrade", (request, stream, head) => {
      stream.on("error", () => stream.destroy());
      const refusal = checkHostAndOrigin(request, names);
      if (refusal) refuseUpgrade(stream, refusal);
      else this.serve(stream, (handlers) => handlers.upgrade(request, stream, head));
    });
  }

  /** Returns the port, which the system picks for 0. */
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

  open(handlers: RequestHandlers): void {
    this.resolveHandlers(handlers);
  }

  /** Takes no more requests, and lets those under way finish. */
  async close(): Promise<void> {
    this.resolveHandlers(undefined);
    this.handlers = Promise.resolve(undefined);
    await waitAtMost(CLOSE_TIMEOUT_MILLIS, Promise.all(this.serving));
    this.server.close();
    this.server.closeAllConnections();
  }

  private serve(stream: Duplex, work: (handlers: RequestHandlers) => Promise<void>): void {
    const serving = this.handlers
      .then((handlers) => (handlers && !stream.destroyed ? work(handlers) : void stream.destroy()))
      .catch((error) => {
        if (!stream.destroyed) this.logger.error("A request failed", { error });
        stream.destroy();
      })
      .finally(() => this.serving.delete(serving));
    this.serving.add(serving);
  }
}
