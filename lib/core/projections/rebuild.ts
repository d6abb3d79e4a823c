import { mapConcurrently } from "../platform/concurrency.ts";
import type { Services } from "../services.ts";
import { Table } from "../store/table.ts";
import { findListing } from "../venue/listings.ts";
import { type Checkpoint, contentOf, type PackedItem } from "./checkpoint.ts";
import { catchUp } from "./consumer.ts";
import { HISTORY, projectedSeq } from "./history.ts";
import type { ProjectionHooks } from "./hooks.ts";
import { projectorOf } from "./projector.ts";
import { deleteRun, type Run } from "./tree/run.ts";

/** How far the feeds and the bus have been sent. Without them, all would be sent again. */
const SENDERS_CURSORS = ["feeds", "publisher"];
const AT_ONCE = 8;

/** A checkpoint has a `seq`, and what it counts has none. */
type ViewItem = PackedItem & { readonly seq?: number };

function runsOf(checkpoint: PackedItem | undefined): Run[] {
  try {
    const { state } = contentOf<Checkpoint<{ runs?: Run[]; pieces?: Run | null }>>(checkpoint as PackedItem);
    return [...(state.runs ?? []), ...(state.pieces ? [state.pieces] : [])];
  } catch {
    // A damaged checkpoint is a reason to rebuild. Its runs stay behind, and nothing reads them.
    return [];
  }
}

/** Checkpoints go first, so that none is left to name what is gone. Gives how far the projector had come. */
async function discardViews(services: Services, symbol: string): Promise<number> {
  const table = new Table<ViewItem>(services, "views");
  const stored = await table.all({ pk: symbol, attributes: ["pk", "sk", "seq"] });
  const views = stored.filter(({ sk }) => !SENDERS_CURSORS.includes(sk));
  const checkpoints = views.filter(({ seq }) => seq !== undefined);
  await mapConcurrently(checkpoints, AT_ONCE, async (key) => {
    const runs = runsOf(await table.get(key));
    await table.deleteAll([key]);
    for (const run of runs) await deleteRun(services, symbol, run);
  });
  await table.deleteAll(views.filter(({ seq }) => seq === undefined));
  return checkpoints.find(({ sk }) => sk === HISTORY.name)?.seq ?? 0;
}

/** The feature as a rebuild runs it: it reacts only to the events after `seenSeq`, which the projector had not reached. */
function inRebuild(feature: ProjectionHooks, seenSeq: number): ProjectionHooks {
  return {
    history: feature.history,
    async project(services, symbol, stretch) {
      await feature.project?.(services, symbol, stretch);
      await feature.reproject?.(services, symbol, stretch);
    },
    async react(services, symbol, stretch) {
      const events = stretch.events.filter(({ seq }) => seq > seenSeq);
      if (events.length > 0) await feature.react?.(services, symbol, { ...stretch, events });
    },
  };
}

/**
 * Discards all that was derived from a symbol's journal and makes it anew, sending nothing twice. A view that is
 * folded on demand is made again when next asked for. Gives the `seq` at which the views then stand.
 */
export async function rebuildViews(
  services: Services,
  features: readonly ProjectionHooks[],
  symbol: string,
): Promise<number> {
  if ((await findListing(services, symbol)) === undefined) throw new Error(`${symbol} is not listed`);
  return remakeViews(services, features, symbol);
}

/** As `rebuildViews`, for a restore, which lists its symbols last. */
export async function remakeViews(
  services: Services,
  features: readonly ProjectionHooks[],
  symbol: string,
): Promise<number> {
  // A process keeps views in memory by its `Services`, so these have none.
  const afresh: Services = Object.create(services);
  const seenSeq = await discardViews(afresh, symbol);
  await catchUp(afresh, projectorOf(features.map((feature) => inRebuild(feature, seenSeq))), symbol);
  for (const feature of features) await feature.afterRebuild?.(afresh, symbol);
  return projectedSeq(afresh, symbol);
}
