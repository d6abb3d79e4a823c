import type { RequestRecord } from "./entry.ts";

/** A FIFO queue blocks everything behind a failed message, so a redelivered request is always a recent one. */
export const MAX_RECENT_REQUESTS = 50_000;

/** A symbol's latest requests, oldest first, by which the matcher detects duplicates. Snapshots include them. */
export class RecentRequests {
  private readonly byKey = new Map<string, RequestRecord>();

  find(key: string): RequestRecord | undefined {
    return this.byKey.get(key);
  }

  remember(records: Iterable<RequestRecord>): void {
    for (const record of records) this.byKey.set(record.key, record);
    for (const oldest of this.byKey.keys()) {
      if (this.byKey.size <= MAX_RECENT_REQUESTS) break;
      this.byKey.delete(oldest);
    }
  }

  save(): RequestRecord[] {
    return [...this.byKey.values()];
  }
}
