import { type ExecutionReport, type MarketStream, type VenueClient, VenueRefusal } from "../../client/index.ts";

export interface ReportQueueOptions {
  readonly mpid: string;
  /** The `seq` of the last report that the session has stored for the symbol. */
  cursorOf(symbol: string): number;
  /** There are reports to take, or to fetch. */
  onReports(): void;
  /** The stream has reconnected, and may have missed reports. */
  onReopened(): void;
}

interface SymbolQueue {
  /** The `seq` of the last report that was queued. */
  last: number;
  readonly reports: ExecutionReport[];
}

const PAGE_SIZE = 1_000;
/** Reports beyond this are dropped from the stream, and fetched later. */
const MAX_QUEUED_PER_SYMBOL = 5_000;

/** A member's reports, each once and in order. The stream delivers them quickly, and REST fills in what it misses. */
export class ReportQueue {
  /** The symbols for which the venue has reports that are not queued yet. */
  readonly behind = new Set<string>();
  private readonly options: ReportQueueOptions;
  private readonly queues = new Map<string, SymbolQueue>();
  private readonly nonEmpty = new Set<string>();
  private stream: MarketStream | null = null;

  constructor(options: ReportQueueOptions) {
    this.options = options;
  }

  get isListening(): boolean {
    return this.stream !== null;
  }

  /** The symbols that have reports to take. */
  get symbols(): ReadonlySet<string> {
    return this.nonEmpty;
  }

  /** `keyMpid` is the MPID of the client's key. */
  listen(client: VenueClient, keyMpid: string | null): void {
    const { mpid, onReopened } = this.options;
    const stream = client.stream();
    const channel = keyMpid === mpid ? ({ channel: "executions" } as const) : ({ channel: "dropCopy", mpid } as const);
    let unsubscribe: (() => void) | undefined;
    this.close();
    this.stream = stream;
    // A new subscription each time, as resuming would take one for each symbol, and a connection has only 200.
    stream.onState((state) => {
      unsubscribe?.();
      if (state !== "open") return;
      unsubscribe = stream.subscribe(channel, {
        onMessage: (report) => this.receive(report),
        onError: () => {
          this.close();
          onReopened();
        },
      });
      onReopened();
    });
  }

  close(): void {
    this.stream?.close();
    this.stream = null;
  }

  peek(symbol: string): ExecutionReport | undefined {
    return this.queues.get(symbol)?.reports[0];
  }

  shift(symbol: string): void {
    const { reports } = this.queueOf(symbol);
    reports.shift();
    if (reports.length === 0) this.nonEmpty.delete(symbol);
  }

  /** Records that the symbol's feed has reached `seq`. */
  noteLastSeq(symbol: string, seq: number): void {
    if (seq > this.queueOf(symbol).last) this.behind.add(symbol);
  }

  /** Fetches a page. True if the venue has more. */
  async fetch(client: VenueClient, symbol: string): Promise<boolean> {
    this.behind.delete(symbol);
    try {
      const query = { after: this.queueOf(symbol).last, limit: PAGE_SIZE };
      const { reports, next } = await client.reports(this.options.mpid, symbol, query);
      for (const report of reports) this.put(report);
      if (next !== null) this.behind.add(symbol);
      return next !== null;
    } catch (error) {
      if (error instanceof VenueRefusal && error.problem.reason === "unknownSymbol") return false;
      this.behind.add(symbol);
      throw error;
    }
  }

  private receive(report: ExecutionReport): void {
    if (this.queueOf(report.symbol).reports.length < MAX_QUEUED_PER_SYMBOL) this.put(report);
    this.noteLastSeq(report.symbol, report.seq);
    this.options.onReports();
  }

  private put(report: ExecutionReport): void {
    const queue = this.queueOf(report.symbol);
    if (report.seq !== queue.last + 1) return;
    queue.last = report.seq;
    queue.reports.push(report);
    this.nonEmpty.add(report.symbol);
  }

  private queueOf(symbol: string): SymbolQueue {
    const queue = this.queues.get(symbol) ?? { last: this.options.cursorOf(symbol), reports: [] };
    this.queues.set(symbol, queue);
    return queue;
  }
}
