// Discards a symbol's views and derives them again from its journal.

import { mapConcurrently } from "../platform/concurrency.ts";
import type { Services } from "../services.ts";
import { Table } from "../store/table.ts";
import { findListing } from "../venue/listings.ts";
import { type Checkpoint, type PackedItem, unpackItem } from "./checkpoint.ts";
import { catchUp } from "./consumer.ts";
import { HISTORY, projectedSeq } from "./history.ts";
import type { ProjectionHooks } from "./hooks.ts";
import { projectorOf } from "./projector.ts";
import { deleteRun, type Run } from "./tree/run.ts";

/** The publisher's cursors for the feeds and the bus. Deleting them would send everything again. */
const PUBLISHER_CHECKPOINTS = ["feeds", "publisher"];
const CHECKPOINTS_AT_ONCE = 8;

/** Only a checkpoint has a `seq`. */
type ViewItem = PackedItem & { readonly seq?: number };

function runsOf(checkpoint: PackedItem | undefined): Run[] {
  try {
    const { state } = unpackItem<Checkpoint<{ runs?: Run[]; pieces?: Run | null }>>(checkpoint as PackedItem);
    return [...(state.runs ?? []), ...(state.pieces ? [state.pieces] : [])];
  } catch {
    // A damaged checkpoint is a reason to rebuild. Its runs stay behind, and nothing reads them.
    return [];
  }
}

/**
 * Deletes the checkpoints first, so that none refers to a deleted item. Returns the `seq` the projector had reached.
 */
async function discardViews(services: Services, symbol: string): Promise<number> {
  const table = new Table<ViewItem>(services, "views");
  const stored = await table.all({ pk: symbol, attributes: ["pk", "sk", "seq"] });
  const views = stored.filter(({ sk }) => !PUBLISHER_CHECKPOINTS.includes(sk));
  const checkpoints = views.filter(({ seq }) => seq !== undefined);
  await mapConcurrently(checkpoints, CHECKPOINTS_AT_ONCE, async (key) => {
    const runs = runsOf(await table.get(key));
    await table.deleteAll([key]);
    for (const run of runs) await deleteRun(services, symbol, run);
  });
  await table.deleteAll(views.filter(({ seq }) => seq === undefined));
  return checkpoints.find(({ sk }) => sk === HISTORY.name)?.seq ?? 0;
}

/**
 * A feature's hooks for a rebuild. It reacts only to the events after `seenSeq`, which the projector had not reached.
 */
function hooksForRebuild(feature: ProjectionHooks, seenSeq: number): ProjectionHooks {
  return {
    history: feature.history,
    async project(services, symbol, batch) {
      await feature.project?.(services, symbol, batch);
      await feature.reproject?.(services, symbol, batch);
    },
    async react(services, symbol, batch) {
      const events = batch.events.filter(({ seq }) => seq > seenSeq);
      if (events.length > 0) await feature.react?.(services, symbol, { ...batch, events });
    },
  };
}

/**
 * Rebuilds everything that was derived from a symbol's journal, and sends nothing twice. A view that is computed on
 * demand is rebuilt when it is next read. Returns the `seq` that the views have reached.
 */
export async function rebuildViews(
  services: Services,
  features: readonly ProjectionHooks[],
  symbol: string,
): Promise<number> {
  if ((await findListing(services, symbol)) === undefined) throw new Error(`${symbol} is not listed`);
  return rebuildViewsUnchecked(services, features, symbol);
}

/** Like `rebuildViews`, without checking that the symbol is listed, because a restore lists its symbols last. */
export async function rebuildViewsUnchecked(
  services: Services,
  features: readonly ProjectionHooks[],
  symbol: string,
): Promise<number> {
  // In-memory views are cached by `Services` object, so a new object starts with empty caches.
  const uncached: Services = Object.create(services);
  const seenSeq = await discardViews(uncached, symbol);
  await catchUp(uncached, projectorOf(features.map((feature) => hooksForRebuild(feature, seenSeq))), symbol);
  for (const feature of features) await feature.afterRebuild?.(uncached, symbol);
  return projectedSeq(uncached, symbol);
}
