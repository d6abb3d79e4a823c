// The loop that sends a session's queued requests to the venue and reads the venue's reports.

import { randomUUID } from "node:crypto";
import type { ExecutionReport, VenueClient } from "../../client/index.ts";
import { nextBatch } from "./batching.ts";
import { findAnsweredRequest, isOwnReport } from "./correlation.ts";
import { ReportQueue } from "./report-queue.ts";
import { sendBatch } from "./send-batch.ts";
import type { Batch, BatchItem, OrderEntryState, PendingRequest } from "./state.ts";
import type { Transition } from "./transitions.ts";

export interface VenueSyncOptions<Attachment> {
  readonly mpid: string;
  readonly state: OrderEntryState<Attachment>;
  /** Applies a transition and stores it. */
  record(transition: Transition<Attachment>): void;
  sync(): void;
  onError(error: Error): void;
}

/** After the stream opens, the report feeds are polled soon, and then at growing intervals. */
const MIN_POLL_INTERVAL_MILLIS = 250;
const MAX_POLL_INTERVAL_MILLIS = 30_000;
const MIN_BACKOFF_MILLIS = 100;
const MAX_BACKOFF_MILLIS = 5_000;
/** The cursor is stored after skipping this many reports of other sessions' orders. */
const MAX_SKIPPED_REPORTS = 1_000;

/** Does one thing at a time, so requests and reports stay in order. */
export class VenueSync<Attachment> {
  private readonly options: VenueSyncOptions<Attachment>;
  private readonly state: OrderEntryState<Attachment>;
  private readonly reports: ReportQueue;
  private client: VenueClient;
  private status: "idle" | "working" | "stopped" = "idle";
  private failures = 0;
  private isPollDue = true;
  private pollIntervalMillis = MIN_POLL_INTERVAL_MILLIS;
  private pollTimer: NodeJS.Timeout | undefined;
  private retryTimer: NodeJS.Timeout | undefined;

  constructor(client: VenueClient, options: VenueSyncOptions<Attachment>) {
    this.client = client;
    this.options = options;
    this.state = options.state;
    this.reports = new ReportQueue({
      mpid: options.mpid,
      cursorOf: (symbol) => this.state.meta.cursors[symbol] ?? 0,
      onReports: () => this.wake(),
      onReopened: () => this.schedulePoll(MIN_POLL_INTERVAL_MILLIS),
    });
    this.wake();
  }

  setClient(client: VenueClient): void {
    if (client === this.client) return;
    this.client = client;
    this.reports.close();
    this.isPollDue = true;
    this.wake();
  }

  /** Starts in a microtask, so that the requests of one packet share a batch. */
  wake(): void {
    if (this.status !== "idle") return;
    this.status = "working";
    queueMicrotask(() => void this.work());
  }

  stop(): void {
    this.status = "stopped";
    clearTimeout(this.pollTimer);
    clearTimeout(this.retryTimer);
    this.reports.close();
  }

  private get isStopped(): boolean {
    return this.status === "stopped";
  }

  private get hasWork(): boolean {
    return this.isPollDue || this.state.queue.size + this.reports.symbols.size + this.reports.behind.size > 0;
  }

  private schedulePoll(millis: number): void {
    if (this.isStopped) return;
    this.pollIntervalMillis = millis;
    clearTimeout(this.pollTimer);
    this.pollTimer = setTimeout(() => {
      this.isPollDue = true;
      this.wake();
    }, millis);
  }

  private async work(): Promise<void> {
    try {
      while (!this.isStopped && this.hasWork) {
        await this.step();
        this.failures = 0;
      }
      if (!this.isStopped) this.status = "idle";
    } catch (error) {
      if (this.isStopped) return;
      if (this.failures === 0) this.options.onError(error as Error);
      const backoffMillis = Math.min(MAX_BACKOFF_MILLIS, MIN_BACKOFF_MILLIS * 2 ** this.failures++);
      this.retryTimer = setTimeout(() => void this.work(), backoffMillis);
    }
  }

  private async step(): Promise<void> {
    if (this.isPollDue) await this.poll();
    // A batch's reports wait for its response, so that its refusals are placed among them in order. They do not wait
    // for a batch that is failing.
    if (this.state.batchInFlight === undefined || this.failures > 0) await this.catchUp();
    if (this.isStopped || this.state.queue.size === 0) return;
    await this.runBatch(this.state.batchInFlight ?? this.storeBatch(nextBatch(this.state)));
  }

  /** Finds the reports that the stream has not brought. */
  private async poll(): Promise<void> {
    const { client, state, reports } = this;
    const { mpid, record } = this.options;
    const [feeds, { now }] = await Promise.all([client.reportFeeds(mpid), client.clock()]);
    const keyMpid = reports.isListening ? undefined : (await client.me()).mpid;
    if (this.isStopped) return;
    const day = now.slice(0, "YYYY-MM-DD".length);
    // A drop copy takes its days from the reports, so that it drops old orders while it reads earlier days.
    if (!state.isDropCopy && day > (state.meta.day ?? "")) record({ type: "day", day });
    if (state.meta.begunAfter === undefined) {
      record({ type: "begun", after: Object.fromEntries(feeds.map(({ symbol, last }) => [symbol, last])) });
    }
    for (const { symbol, last } of feeds) reports.noteLastSeq(symbol, last);
    if (client !== this.client) return;
    if (keyMpid !== undefined) reports.listen(client, keyMpid);
    this.isPollDue = false;
    this.schedulePoll(Math.min(MAX_POLL_INTERVAL_MILLIS, this.pollIntervalMillis * 4));
  }

  private async catchUp(): Promise<void> {
    const { reports } = this;
    for (const symbol of new Set([...reports.symbols, ...reports.behind])) {
      do {
        if (reports.behind.has(symbol) && !reports.symbols.has(symbol)) await reports.fetch(this.client, symbol);
        for (let report = reports.peek(symbol); report !== undefined; report = reports.peek(symbol))
          this.consume(report);
      } while (reports.behind.has(symbol) && !this.isStopped);
    }
  }

  private consume(report: ExecutionReport): void {
    const { symbol, seq } = report;
    const { record, state } = this.options;
    if (isOwnReport(state, report)) record({ type: "report", report });
    else if (seq - (state.meta.cursors[symbol] ?? 0) >= MAX_SKIPPED_REPORTS) record({ type: "passed", symbol, seq });
    this.reports.shift(symbol);
  }

  private storeBatch(items: readonly BatchItem[]): Batch {
    const batch = { key: randomUUID(), sentAtMillis: Date.now(), items };
    this.options.record({ type: "sent", batch });
    this.options.sync();
    return batch;
  }

  private async runBatch(batch: Batch): Promise<void> {
    const answer = await sendBatch(this.client, batch);
    if ("amended" in answer) return this.runBatch(this.storeBatch(answer.amended));
    const fetched = new Set<string>();
    for (const { request, command, refusal = answer.refusals.get(request) } of batch.items) {
      const pending = this.state.queue.get(request);
      if (pending === undefined) continue;
      const hasReport = command !== undefined && (command.type !== "tradeNow" || refusal !== undefined);
      if (hasReport) await this.consumeUntilAnswered(pending, command.symbol, refusal !== undefined, fetched);
      if (this.isUnanswered(pending)) this.options.record({ type: "settled", request, refusal });
    }
  }

  /**
   * Consumes reports up to the one that answers the request. A refusal may have no report, and must come before the
   * reports of later requests.
   */
  private async consumeUntilAnswered(
    pending: PendingRequest<Attachment>,
    symbol: string,
    isRefused: boolean,
    fetched: Set<string>,
  ) {
    while (this.isUnanswered(pending)) {
      const report = this.reports.peek(symbol);
      if (report === undefined) {
        if (fetched.has(symbol)) return;
        if (!(await this.reports.fetch(this.client, symbol))) fetched.add(symbol);
        continue;
      }
      const answered = findAnsweredRequest(this.state, report);
      if (isRefused && answered !== pending && answered?.stage === "sent") return;
      this.consume(report);
    }
  }

  private isUnanswered({ number }: PendingRequest<Attachment>): boolean {
    return this.state.queue.get(number)?.stage === "sent";
  }
}
