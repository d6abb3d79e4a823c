import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { SQSRecord } from "aws-lambda";
import { ENTRY_PREFIX, type EntryItem } from "../../core/journal/layout.ts";
import { tailOf } from "../../core/journal/tail.ts";
import { matcherHandler } from "../../core/matcher/handler.ts";
import { symbolOf } from "../../core/queue/receive.ts";
import type { Services } from "../../core/services.ts";
import type { Key } from "../../core/store/store.ts";
import type { TableName } from "../../core/store/tables.ts";
import { routerHandler } from "../../features/routing/handler.ts";
import { createSession, createSocket, createTimer, createUnencodedApi } from "../handlers.ts";
import type { FunctionName } from "../resources.ts";
import { Background, within } from "./background.ts";
import type { Bus } from "./bus.ts";
import { Consumers } from "./consumers.ts";
import { expireAll, expireItems } from "./expiry.ts";
import { describeDamage } from "./folder/damage.ts";
import type { VenueData } from "./folder/open.ts";
import { mutedWhile } from "./logger.ts";
import { FifoPump } from "./pumps/fifo.ts";
import { startSchedule } from "./pumps/schedule.ts";
import { wakeUpPump } from "./pumps/wake-ups.ts";
import { SocketServer } from "./server/sockets.ts";
import { SqliteStore } from "./sqlite/store.ts";
import { Writes } from "./writes.ts";

/** A function that is declared and mounted neither here nor in `Consumers` is a type error. */
const FUNCTIONS = {
  api: createUnencodedApi,
  socket: createSocket,
  matcher: matcherHandler,
  timer: createTimer,
  session: createSession,
  router: routerHandler,
} satisfies Record<Exclude<FunctionName, "projector" | "publisher">, (services: Services) => unknown>;

const EXPIRY_MILLIS = 60 * 60_000;
/** A symbol whose journal fails must not keep the others from trading. */
const BACKLOG_MILLIS = 15_000;
const FLUSH_MILLIS = 2_000;

/** The venue's functions on one open database, joined by local stand-ins for the AWS services between them. */
export class Runtime {
  readonly data: VenueData;
  readonly services: Services;
  readonly background: Background;
  /** Its answers must wait for the database to be `synced`. */
  readonly api: ReturnType<typeof createUnencodedApi>;
  readonly sockets: SocketServer;
  private readonly stopping = new AbortController();
  private readonly writes = new Writes();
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
    // A failure of the storage is logged once, and not by everything that it ends. A stop ends every sleep.
    const logger = mutedWhile(() => database.failure !== undefined || signal.aborted, venueLogger);
    const background = new Background(logger);
    const post: Services["post"] = (connectionId, text) => this.sockets.post(connectionId, text);
    const services: Services = {
      store: new SqliteStore(database, (table, key) => this.written(table, key)),
      enqueue: (message) => this.queue.enqueue(message),
      wakeUp: (body, delaySeconds) => this.wakeUp(body, delaySeconds),
      queueOutbound: (body, delaySeconds) => this.queueOutbound(body, delaySeconds),
      putEvents: async (events) => (bus.hasListeners ? database.synced().then(() => bus.put(events)) : undefined),
      post: (connectionId, text) => database.synced().then(() => post(connectionId, text)),
      disconnect: (connectionId) => this.sockets.disconnect(connectionId),
      epochMillis: () => Date.now(),
      sleep: (millis) => sleep(millis, undefined, { signal }),
      nextWrite: (symbol, millis) => this.writes.next(symbol, millis),
      soleWriter: { journaled: this.journaled, hasBusListeners: () => bus.hasListeners },
      faults: () => this.faults(),
      logger,
      count() {},
    };
    this.data = data;
    this.services = services;
    this.background = background;
    this.api = FUNCTIONS.api(services);
    this.sockets = new SocketServer(background, FUNCTIONS.socket(services));
    const match = FUNCTIONS.matcher(services, this.stoppedSymbols);
    this.queue = new FifoPump(spool, background, async (event) => {
      await this.consumers.keepPace(symbolOf(event.Records[0] as SQSRecord));
      return match(event);
    });
    database.imminentWork = () => this.queue.turn;
    this.wakeUp = wakeUpPump(background, FUNCTIONS.timer(services));
    this.queueOutbound = wakeUpPump(background, FUNCTIONS.router(services));
    this.consumers = new Consumers(services, background, post);
  }

  async findJournals(): Promise<void> {
    for await (const symbol of this.services.store.partitions("journal")) this.journaled.add(symbol);
  }

  /** Takes up what the last run left in the queue. Its connections are gone, whatever the table says. */
  async startQueue(): Promise<void> {
    await expireItems(this.services, "connections", Number.MAX_SAFE_INTEGER);
    this.queue.start();
  }

  async settleQueue(): Promise<void> {
    await within(BACKLOG_MILLIS, this.queue.settled());
  }

  /** Brings the books up to the clock, and the consumers up to the books. */
  async startTime(): Promise<void> {
    const { services, background } = this;
    await startSchedule(services, background, FUNCTIONS.session(services));
    await this.settleQueue();
    for (const symbol of this.journaled) this.consumers.catchUp(symbol);
    background.repeat(EXPIRY_MILLIS, () => expireAll(services));
  }

  /** Subscribers get what is on its way. Whatever else is left waits on disk for the next start. */
  async stop(): Promise<void> {
    // Those who wait for an answer then meet the failure.
    if (this.data.database.failure) tailOf(this.services)?.clear();
    else await within(FLUSH_MILLIS, this.consumers.publisher.quiet());
    await this.sockets.close();
    this.stopping.abort();
    await this.background.stop();
    await this.consumers.stop();
  }

  private faults(): string[] {
    const { damage } = this.data;
    return [
      ...(damage.length > 0 ? [`The data folder was opened with damage: ${describeDamage(damage)}`] : []),
      ...Array.from(this.stoppedSymbols, ([symbol, { message }]) => `${symbol} has stopped: ${message}`),
    ];
  }

  /** Readers go on only after the matcher has put the entry in the tail. */
  private written(table: TableName, key: Key): void {
    if (table === "views") this.consumers.viewWritten(key);
    if (table !== "journal" || !key.sk.startsWith(ENTRY_PREFIX)) return;
    this.journaled.add(key.pk);
    process.nextTick(() => this.writes.announce(key.pk));
    this.consumers.entryWritten(key as EntryItem);
  }
}
