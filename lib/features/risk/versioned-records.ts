import type { Services } from "../../core/services.ts";
import { IF_ABSENT, ifRevision, type Key, Table } from "../../core/store/table.ts";

interface RecordItem extends Key {
  readonly format: 1;
  readonly revision: number;
  readonly json: string;
}

const MAX_ATTEMPTS = 50;

/**
 * Entries in the venue's table, changed with optimistic locking. They change too often to be ordinary venue records,
 * whose every change empties a cache.
 */
export class VersionedRecords<Entry> {
  private readonly name: string;
  private readonly initial: Entry;
  /** One process's changes to an entry run in sequence, so that only other processes cause a retry. */
  private readonly pendingWrites = new WeakMap<Services, Map<string, Promise<unknown>>>();

  constructor(name: string, initial: Entry) {
    this.name = name;
    this.initial = initial;
  }

  async read(services: Services, sk: string): Promise<Entry> {
    return this.entryOf(await tableOf(services).get({ pk: this.name, sk }));
  }

  async all(services: Services): Promise<Map<string, Entry>> {
    const items = await tableOf(services).all({ pk: this.name });
    return new Map(items.map((item) => [item.sk, this.entryOf(item)]));
  }

  /** `update` may run more than once. If it returns undefined, nothing is written. */
  change(
    services: Services,
    sk: string,
    update: (entry: Entry) => Entry | undefined | Promise<Entry | undefined>,
  ): Promise<Entry> {
    const pendingWrites = this.pendingWrites.get(services) ?? new Map<string, Promise<unknown>>();
    const write = async (): Promise<Entry> => {
      for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
        const item = await tableOf(services).get({ pk: this.name, sk });
        const entry = await update(this.entryOf(item));
        if (entry === undefined) return this.entryOf(item);
        if (await this.put(services, sk, entry, item?.revision)) return entry;
        await services.sleep(Math.random() * 5 * attempt);
      }
      throw new Error(`The ${this.name} entry ${sk} kept changing`);
    };
    const result = (pendingWrites.get(sk) ?? Promise.resolve()).then(write, write);
    this.pendingWrites.set(services, pendingWrites.set(sk, result));
    return result;
  }

  private put(services: Services, sk: string, entry: Entry, revision = 0): Promise<boolean> {
    const item = { pk: this.name, sk, format: 1, revision: revision + 1, json: JSON.stringify(entry) } as const;
    return tableOf(services).put(item, revision === 0 ? IF_ABSENT : ifRevision(revision));
  }

  private entryOf(item: RecordItem | undefined): Entry {
    if (item === undefined) return this.initial;
    if (item.format !== 1)
      throw new Error(`The ${item.pk} entry ${item.sk} has a format that this release cannot read`);
    return JSON.parse(item.json);
  }
}

function tableOf(services: Services): Table<RecordItem> {
  return new Table(services, "venue");
}
