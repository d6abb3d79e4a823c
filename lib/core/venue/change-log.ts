// The log of administrative changes, such as new keys, listings and moves of the clock.

import { randomBytes } from "node:crypto";
import type { Services } from "../services.ts";
import { type Key, sortable, Table } from "../store/table.ts";

export interface VenueChange {
  /** The id of the key that made it, or the part of the venue that did. */
  readonly by: string;
  readonly action: string;
  readonly detail: object;
}

export interface LoggedChange extends VenueChange {
  /** The real time, in ISO 8601. */
  readonly time: string;
}

interface ChangeItem extends Key {
  readonly format: 1;
  readonly change: LoggedChange;
}

const LOG_PARTITION = "change";

/** Keeps one process's changes within a millisecond in order. */
let loggedCount = 0;

export async function logChange(services: Services, change: VenueChange): Promise<void> {
  const epochMillis = Math.floor(services.epochMillis());
  await new Table<ChangeItem>(services, "venue").put({
    pk: LOG_PARTITION,
    sk: `${sortable(epochMillis)}-${sortable(++loggedCount)}-${randomBytes(4).toString("hex")}`,
    format: 1,
    change: { time: new Date(epochMillis).toISOString(), ...change },
  });
}

/** Oldest first. `next` is the `after` of the following page. */
export async function changesAfter(
  services: Services,
  after: string | undefined,
  limit: number,
): Promise<{ changes: LoggedChange[]; next: string | null }> {
  const { items, next } = await new Table<ChangeItem>(services, "venue").page({ pk: LOG_PARTITION, after, limit });
  return { changes: items.map((item) => item.change), next: next ?? null };
}
