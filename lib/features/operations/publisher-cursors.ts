import type { Position } from "../../core/journal/layout.ts";
import { headOf } from "../../core/journal/read.ts";
import { type CheckpointKind, packItem, readCheckpoint } from "../../core/projections/checkpoint.ts";
import { type Cursor, cursorAt } from "../../core/projections/cursor.ts";
import { HISTORY } from "../../core/projections/history.ts";
import type { Services } from "../../core/services.ts";
import { unlessDamaged } from "../../core/store/store.ts";
import { type Key, Table } from "../../core/store/table.ts";
import { tradesToBus } from "../../core/streaming/bus.ts";
import { FEED_SNAPSHOTS, loadFeedsThrough, withSnapshotIfDue } from "../../core/streaming/feed-snapshots.ts";

/** How far a symbol's events have been published. Of all the views, only this cannot be rebuilt from the journal. */
export interface PublisherCursors {
  /** To subscribers and to the router. */
  readonly feeds: Cursor;
  readonly bus: Cursor;
}

/** A cursor that is damaged is taken to be at the journal's end, so that nothing is sent again. */
export async function readPublisherCursors(services: Services, symbol: string): Promise<PublisherCursors> {
  const cursorOf = async (kind: CheckpointKind<unknown>) =>
    (await unlessDamaged(readCheckpoint(services, kind, symbol)))?.cursor ?? cursorAt(await headOf(services, symbol));
  return { feeds: await cursorOf(FEED_SNAPSHOTS), bus: await cursorOf(tradesToBus) };
}

/** Those of the symbols that have published anything. */
export async function symbolsWithPublishedEvents(services: Services, symbols: readonly string[]): Promise<string[]> {
  const checkpoints = await new Table(services, "views").getAll(symbols.map((pk) => ({ pk, sk: FEED_SNAPSHOTS.name })));
  return checkpoints.map(({ pk }) => pk);
}

/** Puts the stream's consumers at `end`, so that they find nothing to do while the entries before it are written. */
export async function skipConsumersTo(services: Services, symbol: string, end: Position): Promise<void> {
  const cursor = cursorAt(end);
  const kinds: CheckpointKind<unknown>[] = [FEED_SNAPSHOTS, tradesToBus, HISTORY];
  for (const { name, initial } of kinds) await writeCheckpoint(services, { pk: symbol, sk: name }, cursor, initial);
}

/** Also stores a feed snapshot at the cursor if one is due, so that the publisher need not read the whole journal. */
export async function restorePublisherCursors(
  services: Services,
  symbol: string,
  cursors: PublisherCursors,
): Promise<void> {
  const feeds = await loadFeedsThrough(services, symbol, FEED_SNAPSHOTS.initial[0], cursors.feeds.seq);
  const snapshots = await withSnapshotIfDue(services, symbol, FEED_SNAPSHOTS.initial, feeds, cursors.feeds);
  await writeCheckpoint(services, { pk: symbol, sk: FEED_SNAPSHOTS.name }, cursors.feeds, snapshots);
  await writeCheckpoint(services, { pk: symbol, sk: tradesToBus.name }, cursors.bus, null);
}

/** A consumer that has read nothing has no checkpoint. */
async function writeCheckpoint(services: Services, key: Key, cursor: Cursor, state: unknown): Promise<void> {
  const table = new Table<Key & { readonly seq: number }>(services, "views");
  if (cursor.seq === 0) await table.delete(key);
  else await table.put({ ...packItem(key, JSON.stringify({ cursor, state })), seq: cursor.seq });
}
