import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { Problem } from "../../core/http/problem.ts";
import type { HttpEvent } from "../../core/http/request.ts";
import type { Services } from "../../core/services.ts";
import { Bus } from "./bus.ts";
import { startClockLease } from "./clock.ts";
import { DamagedFolder } from "./folder/damage.ts";
import type { VenueData } from "./folder/open.ts";
import { Runtime } from "./runtime.ts";
import { encodeResponse, type HttpResponse, problemResponse } from "./server/http.ts";
import type { RequestHandlers } from "./server/server.ts";
import { refuseUpgrade } from "./server/sockets.ts";
import { resumeVenue } from "./startup.ts";

/** Opens the data again once the disk has room. Undefined while it has none. */
export type Reopen = () => Promise<VenueData | undefined>;

const RETRY_MILLIS = 1_000;
const MAX_RETRY_MILLIS = 16_000;

/**
 * Keeps a runtime on the venue's data, and lets no answer out before the database is synced. If the storage fails, the
 * runtime is dropped with all that it knew, requests get 503, and a new one starts from the disk as after a crash.
 */
export class Supervisor implements RequestHandlers {
  readonly bus: Bus;
  /** Resolves if the storage has failed for good. */
  readonly failed: Promise<Error>;
  private resolveFailed: (error: Error) => void = () => {};
  private runtime: Runtime;
  private recordStop = () => {};
  private outage: Error | undefined;
  private recovery: Promise<void> | undefined;
  private readonly stopping = new AbortController();
  private readonly reopen: Reopen | undefined;
  private readonly logger: Services["logger"];

  constructor(data: VenueData, reopen: Reopen | undefined, logger: Services["logger"]) {
    this.reopen = reopen;
    this.logger = logger;
    this.bus = new Bus(logger);
    this.runtime = new Runtime(data, this.bus, logger);
    this.failed = new Promise((resolve) => {
      this.resolveFailed = resolve;
    });
  }

  get services(): Services {
    return this.runtime.services;
  }

  /** `prepare` creates the venue or resumes it. */
  async start<Result>(prepare: (runtime: Runtime) => Promise<Result>): Promise<Result> {
    const { runtime } = this;
    const { database, spool } = runtime.data;
    await runtime.findJournals();
    const result = await prepare(runtime);
    this.recordStop = await startClockLease(runtime.services, spool, runtime.background);
    await runtime.startTimers();
    await database.synced();
    // A later write may have failed during that sync.
    if (database.failure) throw database.failure;
    database.onFailure = (failure) => {
      this.outage = failure;
      this.logger.error(
        `${failure.message}. It answers 503 until it can, and has lost nothing that it acknowledged`,
        {},
      );
      this.recovery = this.recover().catch((error) => {
        this.outage = error;
        this.logger.error("The venue cannot recover", { error });
        this.resolveFailed(error);
      });
    };
    return result;
  }

  async api(event: HttpEvent): Promise<HttpResponse> {
    if (this.outage) return problemResponse(unavailable(this.outage));
    const { runtime } = this;
    const result = encodeResponse(await runtime.api(event));
    try {
      await runtime.data.database.synced();
      return result;
    } catch (error) {
      return problemResponse(unavailable(error as Error));
    }
  }

  async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    if (this.outage) refuseUpgrade(stream, unavailable(this.outage));
    else await this.runtime.sockets.upgrade(request, stream, head);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.recovery;
    await this.stopRuntime();
  }

  private async stopRuntime(): Promise<void> {
    const { runtime, recordStop } = this;
    const { database, close } = runtime.data;
    database.onFailure = () => {};
    this.recordStop = () => {};
    try {
      await runtime.stop();
      if (!database.failure) recordStop();
    } finally {
      await close();
    }
  }

  private async recover(): Promise<void> {
    const { signal } = this.stopping;
    await this.stopRuntime();
    if (this.reopen === undefined) throw this.outage;
    for (let pause = RETRY_MILLIS; ; ) {
      await sleep(pause, undefined, { signal }).catch(() => {});
      if (signal.aborted) return;
      try {
        const data = await this.reopen();
        if (data === undefined) continue;
        this.runtime = new Runtime(data, this.bus, this.logger);
        await this.start(resumeVenue);
        this.outage = undefined;
        this.logger.warn("The venue can store its data again, and has recovered", {});
        return;
      } catch (error) {
        if (error instanceof DamagedFolder) throw error;
        this.logger.error("The venue has not recovered yet", { error });
        await this.stopRuntime().catch(() => {});
        pause = Math.min(pause * 2, MAX_RETRY_MILLIS);
      }
    }
  }
}

function unavailable({ message }: Error): Problem {
  const advice =
    "The request may or may not have taken effect. Send it again with the same clientOrderId or Idempotency-Key";
  return new Problem(503, "storageFailed", `${message}. ${advice}`, { headers: { "retry-after": "1" } });
}
