import { setTimeout as sleep } from "node:timers/promises";
import { ENTRY_PREFIX, type EntryItem } from "../../core/journal/layout.ts";
import { weightOf } from "../../core/journal/tail.ts";
import { HISTORY } from "../../core/projections/history.ts";
import type { Services } from "../../core/services.ts";
import type { Key } from "../../core/store/store.ts";
import { createProjector, createPublisher } from "../handlers.ts";
import type { Background } from "./background.ts";
import { ProjectorThread } from "./projector/thread.ts";
import { StreamPump } from "./pumps/stream.ts";

/** Readers apply the latest entries themselves, so these pauses delay only subscribers and the Kill Switch. */
const PUBLISHER_PAUSE = { minMillis: 25, maxMillis: 250 };
const PROJECTOR_PAUSE = { minMillis: 100, maxMillis: 1_000 };
/** This many waiting events end a pause, because the cache of the journal's tail will soon drop them. */
const URGENT_EVENTS = 1_500;
/** A symbol moves to the projector's thread after this many events. For fewer, parsing them twice costs too much. */
const BUSY_EVENTS = 5_000;

/** Reads slow down as the projector falls behind, so orders wait briefly when its thread lags by this much. */
const MAX_LAG_EVENTS = 100_000;
const LAG_WAIT = { millis: 10, times: 100 };
const THREAD_URGENT_EVENTS = 40_000;

/** The two readers of the journal's stream. */
export class Consumers {
  readonly publisher: StreamPump;
  private readonly projector: StreamPump;
  private readonly thread: ProjectorThread;
  private readonly threadPump: StreamPump;
  /** By symbol, since the start. */
  private readonly eventCounts = new Map<string, number>();
  /** For each symbol on the thread, the last `seq` in the journal and the last in the views. */
  private readonly progress = new Map<string, { written: number; projected: number }>();

  /** A consumer gets only events that are synced, so the publisher's `post` need not wait for that again. */
  constructor(services: Services, background: Background, post: Services["post"]) {
    const project = createProjector(services);
    const publish = createPublisher({ ...services, post });
    this.publisher = new StreamPump(background, publish, { ...PUBLISHER_PAUSE, urgentEvents: URGENT_EVENTS });
    this.projector = new StreamPump(background, project, { ...PROJECTOR_PAUSE, urgentEvents: URGENT_EVENTS });
    this.thread = new ProjectorThread(services, project);
    this.threadPump = new StreamPump(background, (event) => this.thread.project(event), {
      ...PROJECTOR_PAUSE,
      urgentEvents: THREAD_URGENT_EVENTS,
    });
  }

  onEntryWritten(entry: EntryItem): void {
    const { pk, sk, firstSeq, lastSeq } = entry;
    const weight = weightOf(entry);
    const events = (this.eventCounts.get(pk) ?? 0) + lastSeq + 1 - firstSeq;
    this.eventCounts.set(pk, events);
    this.publisher.add({ pk, sk }, weight);
    if (events < BUSY_EVENTS) this.projector.add({ pk, sk }, weight);
    else {
      this.progress.set(pk, { written: lastSeq, projected: this.progress.get(pk)?.projected ?? lastSeq });
      this.projector.forget(pk);
      this.threadPump.add({ pk, sk }, weight);
    }
  }

  onViewWritten({ pk, sk, seq }: Key & { readonly seq?: number }): void {
    const progress = sk === HISTORY.name ? this.progress.get(pk) : undefined;
    if (progress && seq !== undefined) progress.projected = seq;
  }

  /** Resolves when the symbol's next batch may run. */
  async applyBackPressure(symbol: string): Promise<void> {
    for (let waits = 0; waits < LAG_WAIT.times && this.thread.isWorking; waits++) {
      const progress = this.progress.get(symbol);
      if (progress === undefined || progress.written - progress.projected <= MAX_LAG_EVENTS) return;
      await sleep(LAG_WAIT.millis);
    }
  }

  catchUp(symbol: string): void {
    for (const pump of [this.publisher, this.projector]) pump.add({ pk: symbol, sk: ENTRY_PREFIX });
  }

  /** Call it once the work in the background has ended. */
  stop(): Promise<void> {
    return this.thread.stop();
  }
}
