import { checkLink, isDamage } from "../../../core/journal/damage.ts";
import { type EntryContent, readEntry, stepsOf } from "../../../core/journal/entry.ts";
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
import { readSnapshot } from "../../../core/journal/snapshot.ts";
import type { Services } from "../../../core/services.ts";
import { DamagedItem, unlessDamaged } from "../../../core/store/store.ts";
import type { EngineCommand } from "../../../engine/index.ts";
import { readPublisherCursors } from "../publisher-cursors.ts";
import { firstDifference } from "./difference.ts";
import { RecordedBook } from "./recorded-book.ts";
import { Replay } from "./replay.ts";

interface Finding {
  /** `entry`: damaged or missing. `replay`: the engine disagrees. `snapshot`: damaged, or untrue to the entries. */
  readonly kind: "entry" | "replay" | "snapshot";
  readonly entry: number;
  readonly message: string;
}

export interface AuditReport {
  readonly symbol: string;
  entries: number;
  commands: number;
  events: number;
  /** Of the last sound entry. It stands for the whole history up to there. */
  digest: string;
  readonly findings: Finding[];
  /** How many commands the engine threw on when they came, and the first of them. */
  readonly engineErrors: { count: number; readonly first: { entry: number; command: EngineCommand }[] };
}

const ENGINE_ERRORS_LISTED = 20;

/** Reads a symbol's journal from its start, and writes nothing. Replay ends at its first difference, and the rest goes on. */
export function auditSymbol(services: Services, symbol: string, { replay = true } = {}): Promise<AuditReport> {
  return new Audit(services, symbol, replay).run();
}

class Audit {
  private readonly services: Services;
  private readonly replays: boolean;
  private readonly report: AuditReport;
  private recorded: RecordedBook | undefined;
  private replay: Replay | undefined;

  constructor(services: Services, symbol: string, replays: boolean) {
    this.services = services;
    this.replays = replays;
    const counts = { entries: 0, commands: 0, events: 0 };
    this.report = { symbol, ...counts, digest: NO_DIGEST, findings: [], engineErrors: { count: 0, first: [] } };
  }

  async run(): Promise<AuditReport> {
    const { services, report } = this;
    // These come first: on a running venue, they could otherwise pass the end that the audit finds.
    const query = { pk: report.symbol, prefix: SNAPSHOT_PREFIX, attributes: ["sk"] };
    const snapshots = new Set((await journalTable(services).all(query)).map(({ sk }) => sk));
    const published = (await unlessDamaged(readPublisherCursors(services, report.symbol)))?.feeds.seq ?? 0;
    try {
      for await (const item of itemsAfter(services, report.symbol, START)) {
        const recorded = await this.take(item);
        if (snapshots.delete(snapshotKey(item.pk, item).sk)) await this.checkSnapshot(item, recorded);
      }
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.find("entry", report.entries + 1, error.message);
      return report;
    }
    this.differ(report.entries, this.replay?.compareState());
    const [beyond] = snapshots;
    const witness = published > report.events ? `event ${published} was published` : beyond && `${beyond} exists`;
    if (witness) this.find("entry", report.entries + 1, `the journal's end is missing: ${witness}`);
    return report;
  }

  private async take(item: EntryItem): Promise<RecordedBook> {
    const content = await readEntry(this.services, item, "outcomes", "events", "effect");
    checkLink(this.services, item, this.report.digest);
    if (this.recorded === undefined) {
      this.recorded = new RecordedBook(item.pk, content.effect.base);
      if (this.replays) this.replay = new Replay(this.recorded);
    }
    this.differ(item.number, await this.replay?.compareEvents(content));
    this.recorded.take(content.effect);
    this.differ(item.number, this.replay?.compareChanges(content));
    this.count(item, content);
    return this.recorded;
  }

  private count({ number, lastSeq, digest }: EntryItem, content: EntryContent): void {
    const { report } = this;
    Object.assign(report, { entries: number, events: lastSeq, digest });
    for (const { command, failed } of stepsOf(content.outcomes)) {
      report.commands++;
      if (failed && ++report.engineErrors.count <= ENGINE_ERRORS_LISTED) {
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
      if (difference !== undefined) this.find("snapshot", entry.number, difference);
    } catch (error) {
      if (!isDamage(error)) throw error;
      // A matcher may have removed it meanwhile.
      if (error instanceof DamagedItem || (await table.get(key))) this.find("snapshot", entry.number, error.message);
    }
  }

  private differ(entry: number, difference: string | undefined): void {
    if (difference === undefined) return;
    this.find("replay", entry, difference);
    this.replay = undefined;
  }

  private find(kind: Finding["kind"], entry: number, message: string): void {
    this.report.findings.push({ kind, entry, message });
  }
}
