import { readSnapshot } from "../../../core/journal/book-snapshot.ts";
import { checkLink, isDamage } from "../../../core/journal/damage.ts";
import { commandStepsOf, type EntryContent, readEntry } from "../../../core/journal/entry.ts";
import {
  type EntryItem,
  journalTable,
  NO_DIGEST,
  SNAPSHOT_PREFIX,
  type SnapshotItem,
  START,
  snapshotKey,
} from "../../../core/journal/layout.ts";
import { itemsAfter } from "../../../core/journal/read.ts";
import type { Services } from "../../../core/services.ts";
import { DamagedItem, unlessDamaged } from "../../../core/store/store.ts";
import type { EngineCommand } from "../../../engine/index.ts";
import { readPublisherCursors } from "../publisher-cursors.ts";
import { firstDifference } from "./difference.ts";
import { RecordedBook } from "./recorded-book.ts";
import { Replay } from "./replay.ts";

interface Finding {
  /** `entry`: damaged or missing. `replay`: the engine disagrees. `snapshot`: damaged, or differs from the entries. */
  readonly kind: "entry" | "replay" | "snapshot";
  readonly entry: number;
  readonly message: string;
}

export interface AuditReport {
  readonly symbol: string;
  entries: number;
  commands: number;
  events: number;
  /** The digest of the last intact entry. It covers the whole history up to there. */
  digest: string;
  readonly findings: Finding[];
  /** How many commands made the engine throw when they first ran, and the first few of them. */
  readonly engineErrors: { count: number; readonly first: { entry: number; command: EngineCommand }[] };
}

const MAX_ENGINE_ERRORS_LISTED = 20;

/**
 * Reads a symbol's journal from its start, and writes nothing. The replay stops at its first difference, and the other
 * checks continue. The symbol's book is held in memory. A journal that was cut short is noticed only if a snapshot or
 * the publisher's cursor lies beyond the cut.
 */
export function auditSymbol(services: Services, symbol: string, { replay = true } = {}): Promise<AuditReport> {
  return new Audit(services, symbol, replay).run();
}

class Audit {
  private readonly services: Services;
  private readonly shouldReplay: boolean;
  private readonly report: AuditReport;
  private recorded: RecordedBook | undefined;
  private replay: Replay | undefined;

  constructor(services: Services, symbol: string, shouldReplay: boolean) {
    this.services = services;
    this.shouldReplay = shouldReplay;
    const counts = { entries: 0, commands: 0, events: 0 };
    this.report = { symbol, ...counts, digest: NO_DIGEST, findings: [], engineErrors: { count: 0, first: [] } };
  }

  async run(): Promise<AuditReport> {
    const { services, report } = this;
    // Read these before the entries. Otherwise, on a running venue, they could be ahead of the last entry that is read.
    const query = { pk: report.symbol, prefix: SNAPSHOT_PREFIX, attributes: ["sk"] };
    const snapshots = new Set((await journalTable(services).all(query)).map(({ sk }) => sk));
    const published = (await unlessDamaged(readPublisherCursors(services, report.symbol)))?.feeds.seq ?? 0;
    try {
      for await (const item of itemsAfter(services, report.symbol, START)) {
        const recorded = await this.checkEntry(item);
        if (snapshots.delete(snapshotKey(item.pk, item).sk)) await this.checkSnapshot(item, recorded);
      }
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.addFinding("entry", report.entries + 1, error.message);
      return report;
    }
    this.reportDifference(report.entries, this.replay?.compareState());
    const [snapshotPastEnd] = snapshots;
    const evidence =
      published > report.events ? `event ${published} was published` : snapshotPastEnd && `${snapshotPastEnd} exists`;
    if (evidence) this.addFinding("entry", report.entries + 1, `the journal's end is missing: ${evidence}`);
    return report;
  }

  private async checkEntry(item: EntryItem): Promise<RecordedBook> {
    const content = await readEntry(this.services, item, "outcomes", "events", "effect");
    checkLink(this.services, item, this.report.digest);
    if (this.recorded === undefined) {
      this.recorded = new RecordedBook(item.pk, content.effect.base);
      if (this.shouldReplay) this.replay = new Replay(this.recorded);
    }
    this.reportDifference(item.number, await this.replay?.compareEvents(content));
    this.recorded.apply(content.effect);
    this.reportDifference(item.number, this.replay?.compareChanges(content));
    this.count(item, content);
    return this.recorded;
  }

  private count({ number, lastSeq, digest }: EntryItem, content: EntryContent): void {
    const { report } = this;
    Object.assign(report, { entries: number, events: lastSeq, digest });
    for (const { command, failed } of commandStepsOf(content.outcomes)) {
      report.commands++;
      if (failed && ++report.engineErrors.count <= MAX_ENGINE_ERRORS_LISTED) {
        report.engineErrors.first.push({ entry: number, command });
      }
    }
  }

  private async checkSnapshot(entry: EntryItem, recorded: RecordedBook): Promise<void> {
    const table = journalTable<SnapshotItem>(this.services);
    const key = snapshotKey(entry.pk, entry);
    try {
      const item = await table.get(key);
      if (item === undefined) return;
      const { previous, state, requests } = await readSnapshot(this.services, item);
      const expected = { previous: entry.digest, state: recorded.state(), requests: recorded.requests.save() };
      const difference = firstDifference("snapshot", { previous, state, requests }, expected);
      if (difference !== undefined) this.addFinding("snapshot", entry.number, difference);
    } catch (error) {
      if (!isDamage(error)) throw error;
      // A matcher may have removed it meanwhile.
      if (error instanceof DamagedItem || (await table.get(key)))
        this.addFinding("snapshot", entry.number, error.message);
    }
  }

  private reportDifference(entry: number, difference: string | undefined): void {
    if (difference === undefined) return;
    this.addFinding("replay", entry, difference);
    this.replay = undefined;
  }

  private addFinding(kind: Finding["kind"], entry: number, message: string): void {
    this.report.findings.push({ kind, entry, message });
  }
}
