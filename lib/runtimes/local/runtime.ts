import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { SQSRecord } from "aws-lambda";
import { ENTRY_PREFIX, type EntryItem } from "../../core/journal/layout.ts";
import { tailOf } from "../../core/journal/tail.ts";
import { matcherHandler } from "../../core/matcher/handler.ts";
import { symbolOfRecord } from "../../core/queue/receive.ts";
import type { Services } from "../../core/services.ts";
import type { Key } from "../../core/store/store.ts";
import type { TableName } from "../../core/store/tables.ts";
import { routerHandler } from "../../features/routing/handler.ts";
import { createSession, createSocket, createTimer, createUnencodedApi } from "../handlers.ts";
import type { FunctionName } from "../resources.ts";
import { Background, waitAtMost } from "./background.ts";
import type { Bus } from "./bus.ts";
import { Consumers } from "./consumers.ts";
import { EntryWaiters } from "./entry-waiters.ts";
import { expireAll, expireItems } from "./expiry.ts";
import { describeDamage } from "./folder/damage.ts";
import type { VenueData } from "./folder/open.ts";
import { mutedWhile } from "./logger.ts";
import { delayQueuePump } from "./pumps/delay-queue.ts";
import { FifoPump } from "./pumps/fifo.ts";
import { startSchedule } from "./pumps/schedule.ts";
import { SocketServer } from "./server/sockets.ts";
import { SqliteStore } from "./sqlite/store.ts";

/** Every function but the two in `Consumers`. Leaving one out is a type error. */
const HANDLERS = {
  api: createUnencodedApi,
  socket: createSocket,
  matcher: matcherHandler,
  timer: createTimer,
  session: createSession,
  router: routerHandler,
} satisfies Record<Exclude<FunctionName, "projector" | "publisher">, (services: Services) => unknown>;

const EXPIRY_INTERVAL_MILLIS = 60 * 60_000;
/** A symbol whose journal fails must not keep the others from trading. */
const BACKLOG_TIMEOUT_MILLIS = 15_000;
const FLUSH_TIMEOUT_MILLIS = 2_000;

/** The venue's functions on one open database, joined by local stand-ins for the AWS services between them. */
export class Runtime {
  readonly data: VenueData;
  readonly services: Services;
  readonly background: Background;
  /** Its answers must wait for the database to be `synced`. */
  readonly api: ReturnType<typeof createUnencodedApi>;
  readonly sockets: SocketServer;
  private readonly stopping = new AbortController();
  private readonly entryWaiters = new EntryWaiters();
  private readonly journaled = new Set<string>();
  private readonly stoppedSymbols = new Map<string, Error>();
  private readonly queue: FifoPump;
  private readonly wakeUp: Services["wakeUp"];
  private readonly queueOutbound: Services["queueOutbound"];
  private readonly consumers: Consumers;

  constructor(data: VenueData, bus: Bus, venueLogger: Services["logger"]) {
    const { database, spool } = data;
    const { signal } = this.stopping;
    setMaxListeners(0, signal);
    // A storage failure or a stop makes all work in progress fail. Those errors are not worth logging.
    const logger = mutedWhile(() => database.failure !== undefined || signal.aborted, venueLogger);
    const background = new Background(logger);
    const post: Services["post"] = (connectionId, text) => this.sockets.post(connectionId, text);
    const services: Services = {
      store: new SqliteStore(database, (table, key) => this.onPut(table, key)),
      enqueue: (message) => this.queue.enqueue(message),
      wakeUp: (body, delaySeconds) => this.wakeUp(body, delaySeconds),
      queueOutbound: (body, delaySeconds) => this.queueOutbound(body, delaySeconds),
      putEvents: async (events) => (bus.hasListeners ? database.synced().then(() => bus.put(events)) : undefined),
      post: (connectionId, text) => database.synced().then(() => post(connectionId, text)),
      disconnect: (connectionId) => this.sockets.disconnect(connectionId),
      epochMillis: () => Date.now(),
      sleep: (millis) => sleep(millis, undefined, { signal }),
      nextWrite: (symbol, millis) => this.entryWaiters.next(symbol, millis),
      soleWriter: { journaled: this.journaled, hasBusListeners: () => bus.hasListeners },
      degradedReasons: () => this.healthProblems(),
      logger,
      count() {},
    };
    this.data = data;
    this.services = services;
    this.background = background;
    this.api = HANDLERS.api(services);
    this.sockets = new SocketServer(background, HANDLERS.socket(services));
    const match = HANDLERS.matcher(services, this.stoppedSymbols);
    this.queue = new FifoPump(spool, background, async (event) => {
      await this.consumers.applyBackPressure(symbolOfRecord(event.Records[0] as SQSRecord));
      return match(event);
    });
    database.pendingWork = () => this.queue.round;
    this.wakeUp = delayQueuePump(background, HANDLERS.timer(services));
    this.queueOutbound = delayQueuePump(background, HANDLERS.router(services));
    this.consumers = new Consumers(services, background, post);
  }

  async findJournals(): Promise<void> {
    for await (const symbol of this.services.store.partitions("journal")) this.journaled.add(symbol);
  }

  /** Deletes the last run's connections, and delivers the messages that it left in the queue. */
  async startQueue(): Promise<void> {
    await expireItems(this.services, "connections", Number.MAX_SAFE_INTEGER);
    this.queue.start();
  }

  async awaitBacklog(): Promise<void> {
    await waitAtMost(BACKLOG_TIMEOUT_MILLIS, this.queue.settled());
  }

  /** Brings the books up to the clock, and the consumers up to the books. */
  async startTimers(): Promise<void> {
    const { services, background } = this;
    await startSchedule(services, background, HANDLERS.session(services));
    await this.awaitBacklog();
    for (const symbol of this.journaled) this.consumers.catchUp(symbol);
    background.repeat(EXPIRY_INTERVAL_MILLIS, () => expireAll(services));
  }

  /** Flushes pending updates to subscribers. Any other work waits on disk for the next start. */
  async stop(): Promise<void> {
    // Without the cached tail, requests that wait for a result read the database and get its error.
    if (this.data.database.failure) tailOf(this.services)?.clear();
    else await waitAtMost(FLUSH_TIMEOUT_MILLIS, this.consumers.publisher.drained());
    await this.sockets.close();
    this.stopping.abort();
    await this.background.stop();
    await this.consumers.stop();
  }

  private healthProblems(): string[] {
    const { damage } = this.data;
    return [
      ...(damage.length > 0 ? [`The data folder was opened with damage: ${describeDamage(damage)}`] : []),
      ...Array.from(this.stoppedSymbols, ([symbol, { message }]) => `${symbol} has stopped: ${message}`),
    ];
  }

  /** Readers are woken on the next tick, after the matcher has put the entry in the cached tail. */
  private onPut(table: TableName, key: Key): void {
    if (table === "views") this.consumers.onViewWritten(key);
    if (table !== "journal" || !key.sk.startsWith(ENTRY_PREFIX)) return;
    this.journaled.add(key.pk);
    process.nextTick(() => this.entryWaiters.notify(key.pk));
    this.consumers.onEntryWritten(key as EntryItem);
  }
}
