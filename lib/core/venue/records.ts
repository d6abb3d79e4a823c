// Cached reads and optimistic updates of the records in the venue's table.

import type { Services } from "../services.ts";
import { IF_ABSENT, ifRevision, type Key, Table } from "../store/table.ts";
import { logChange, type VenueChange } from "./change-log.ts";

/** A kind of record in the venue's table. Its `name` is their partition. */
export interface RecordKind<T> {
  readonly name: string;
  /** How long a process may use a record without reading it again. A missing record is never cached. */
  cacheMillis(value: T): number;
}

interface RecordItem<T> extends Key {
  readonly format: typeof FORMAT;
  /** Counts the record's changes, so that two at once cannot lose one. */
  readonly revision: number;
  readonly value: T;
}

type Cache = Map<string, { readonly value: unknown; readonly readAt: number }>;

const FORMAT = 1;
const MAX_CACHED = 20_000;
const MAX_ATTEMPTS = 50;

/** One cache for each store. A local venue's functions share their store, so each sees the others' changes at once. */
const caches = new WeakMap<Services["store"], Cache>();

function cacheOf({ store }: Services): Cache {
  const known = caches.get(store);
  if (known !== undefined && known.size < MAX_CACHED) return known;
  const cache: Cache = new Map();
  caches.set(store, cache);
  return cache;
}

function tableOf<T>(services: Services): Table<RecordItem<T>> {
  return new Table(services, "venue");
}

function contentOf<T>({ pk, sk, format, value }: RecordItem<T>): T {
  if (format !== FORMAT) throw new Error(`The ${pk} record ${sk} has format ${format}, which this release cannot read`);
  return value;
}

export async function readRecord<T>(services: Services, kind: RecordKind<T>, name: string): Promise<T | undefined> {
  const cache = cacheOf(services);
  const path = `${kind.name}/${name}`;
  const now = services.epochMillis();
  const cached = cache.get(path);
  // A sole writer knows of every change.
  if (cached && (services.soleWriter || Math.abs(now - cached.readAt) < kind.cacheMillis(cached.value as T)))
    return cached.value as T;
  const item = await tableOf<T>(services).get({ pk: kind.name, sk: name });
  if (item === undefined) return undefined;
  cache.set(path, { value: contentOf(item), readAt: now });
  return item.value;
}

/** Like `readRecord`, but sees a change that another process has just made. */
export function rereadRecord<T>(services: Services, kind: RecordKind<T>, name: string): Promise<T | undefined> {
  return readRecord<T>(services, { ...kind, cacheMillis: () => 0 }, name);
}

/** In the order of their names. */
export async function allRecords<T>(services: Services, kind: RecordKind<T>): Promise<T[]> {
  return (await tableOf<T>(services).all({ pk: kind.name })).map(contentOf);
}

/** Writes records that are known to be absent, many in a call. Only a sole writer can know that. */
export async function addRecords<T>(
  services: Services,
  kind: RecordKind<T>,
  values: ReadonlyMap<string, T>,
): Promise<void> {
  const items = Array.from(
    values,
    ([sk, value]): RecordItem<T> => ({ pk: kind.name, sk, format: FORMAT, revision: 1, value }),
  );
  await tableOf<T>(services).putAll(items);
}

/**
 * Stores the result of `update`, and logs `change` unless it is null. If `update` returns undefined, it does neither.
 */
export async function changeRecord<T>(
  services: Services,
  kind: RecordKind<T>,
  name: string,
  change: VenueChange | null,
  update: (current: T | undefined) => T | undefined,
): Promise<{ value: T | undefined; changed: boolean }> {
  const table = tableOf<T>(services);
  const key = { pk: kind.name, sk: name };
  for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const item = await table.get(key);
    const value = update(item && contentOf(item));
    if (value === undefined) return { value: item?.value, changed: false };
    const revised: RecordItem<T> = { ...key, format: FORMAT, revision: (item?.revision ?? 0) + 1, value };
    if (!(await table.put(revised, item ? ifRevision(item.revision) : IF_ABSENT))) continue;
    // The whole cache is discarded, so that a read in flight cannot put the old record into the one in use.
    caches.delete(services.store);
    if (change !== null) await logChange(services, change);
    return { value, changed: true };
  }
  throw new Error(`The ${kind.name} record ${name} kept changing`);
}
