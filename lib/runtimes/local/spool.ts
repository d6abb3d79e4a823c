import type { QueueMessage } from "../../core/services.ts";
import type { Key } from "../../core/store/store.ts";
import { sortable } from "../../core/store/table.ts";
import type { Database } from "./sqlite/database.ts";
import { intactItems } from "./sqlite/store.ts";

export interface SpooledMessage extends QueueMessage {
  /** Its position in the queue. */
  readonly number: number;
  readonly sentEpochMillis: number;
}

interface Records {
  /** True once the venue is initialized. It is set with a new venue's first records, or at the end of a restore. */
  readonly founded: boolean;
  /** A real time, in epoch milliseconds, that the venue had not passed when it stopped. A simulated clock resumes from it. */
  readonly ranUntil: number;
}

export interface Versioned {
  readonly format: number;
  readonly value: unknown;
}

const FORMAT = 1;
/** A longer message's journal entry is compressed on another thread, so it is not ready in time to share a sync. */
const MAX_EARLY_SYNC_CHARACTERS = 20_000;

/** `ranUntil` is written this far ahead, and renewed before it is reached. */
export const LEASE_MILLIS = 300;

/** What the runtime keeps in the database beside the tables: the queued messages, and a few records of its own. */
export class Spool {
  private readonly database: Database;
  /** By number. Most messages are matched before the next commit, and are then never written. */
  private readonly unwritten = new Map<number, SpooledMessage>();
  private ranUntil = 0;

  constructor(database: Database) {
    this.database = database;
    database.beforeCommit = () => this.flushMessages();
  }

  /** Undefined also for a damaged record, which the check of the folder has already named. */
  read<Name extends keyof Records>(name: Name): Records[Name] | undefined {
    const stored = [...intactItems(this.database, "spool", "record")].find(({ sk }) => sk === name);
    return stored && (unwrapValue(stored as Key & Versioned) as Records[Name]);
  }

  /** False for a new database, and for one whose first start or restore has not ended. */
  get isInitialized(): boolean {
    const range = { pk: "record", low: "founded", high: "founded" };
    return this.read("founded") ?? this.database.use((items) => items.firstKey("spool", range)) !== undefined;
  }

  /** It is committed with the next writes, and asks for no sync of its own. */
  record<Name extends keyof Records>(name: Name, value: Records[Name]): void {
    this.write({ pk: "record", sk: name }, value);
    if (name === "ranUntil") this.ranUntil = value as number;
  }

  /** In the queue's order. */
  messages(): SpooledMessage[] {
    this.flushMessages();
    return Array.from(
      intactItems(this.database, "spool", "message"),
      (item) => unwrapValue(item as Key & Versioned) as SpooledMessage,
    );
  }

  /** `ranUntil` is written in the same transaction, so no command on disk is stamped later than it. */
  add(message: SpooledMessage): void {
    this.database.requireSync();
    this.unwritten.set(message.number, message);
    if (message.sentEpochMillis >= this.ranUntil) this.record("ranUntil", message.sentEpochMillis + LEASE_MILLIS);
    // The sync then begins right after the matcher's batch, and runs while the answer is being made.
    if (message.body.length <= MAX_EARLY_SYNC_CHARACTERS) this.database.synced().catch(() => {});
  }

  remove(messages: readonly SpooledMessage[]): void {
    for (const message of messages) {
      if (!this.unwritten.delete(message.number)) this.database.delete("spool", keyOf(message));
    }
  }

  private flushMessages(): void {
    for (const message of this.unwritten.values()) this.write(keyOf(message), message);
    this.unwritten.clear();
  }

  private write(key: Key, value: unknown): void {
    const item = { ...key, format: FORMAT, value };
    this.database.put("spool", item);
  }
}

function keyOf({ number }: SpooledMessage): Key {
  return { pk: "message", sk: sortable(number) };
}

export function unwrapValue({ format, value }: Versioned): unknown {
  if (format !== FORMAT) throw new Error(`the queue on disk has format ${format}, and this release reads ${FORMAT}`);
  return value;
}
