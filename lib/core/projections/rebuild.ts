import { LEDGER } from "../../features/clearing/ledger.ts";
import { projectMarket } from "../../features/market-data/market-replica.ts";
import { allMembers } from "../../features/members/members.ts";
import { noteMembers } from "../../features/orders/views/member-symbols.ts";
import { followStake } from "../../features/risk/exposure/exposure.ts";
import { watchExposure } from "../../features/risk/monitor.ts";
import { recordErrorFill } from "../../features/routing/error-account.ts";
import { mapConcurrently } from "../platform/concurrency.ts";
import type { Services } from "../services.ts";
import { type Key, Table } from "../store/table.ts";
import { findListing } from "../venue/listings.ts";
import { type Checkpoint, contentOf, type PackedItem } from "./checkpoint.ts";
import { catchUp } from "./consumer.ts";
import { HISTORY, historyTree, projectedSeq, record } from "./history.ts";
import { projector } from "./projector.ts";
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

/** The projector's work, but exposure is watched only for the events after `watchedSeq`, which it had not yet met. */
function quietProjector(watchedSeq: number): typeof projector {
  return {
    ...projector,
    async consume(services, symbol, state, stretch) {
      const { events } = stretch;
      await noteMembers(services, symbol, events);
      await projectMarket(services, symbol, stretch);
      for (const event of events) if (event.type === "errorPosition") await recordErrorFill(services, event);
      const unwatched = events.filter(({ seq }) => seq > watchedSeq);
      if (unwatched.length > 0) await watchExposure(services, symbol, { ...stretch, events: unwatched });
      const tree = historyTree(services, symbol, state);
      await record(tree, events);
      return tree.save();
    },
  };
}

async function rebuildStakes(services: Services, symbol: string): Promise<void> {
  const table = new Table<Key>(services, "views");
  await mapConcurrently(await allMembers(services), AT_ONCE, async ({ mpid }) => {
    const key = { pk: `exposure/${mpid}`, sk: symbol };
    if ((await table.get(key)) === undefined) return;
    await table.deleteAll([key]);
    await followStake(services, mpid, symbol);
  });
}

/**
 * Discards all that was derived from a symbol's journal and makes it anew, sending nothing twice. Alerts, audit trails
 * and compliance reports are folded again when next asked for. Gives the `seq` at which the views then stand.
 */
export async function rebuildViews(services: Services, symbol: string): Promise<number> {
  if ((await findListing(services, symbol)) === undefined) throw new Error(`${symbol} is not listed`);
  return remakeViews(services, symbol);
}

/** As `rebuildViews`, for a restore, which lists its symbols last. */
export async function remakeViews(services: Services, symbol: string): Promise<number> {
  // A process keeps views in memory by its `Services`, so these have none.
  const afresh: Services = Object.create(services);
  await catchUp(afresh, quietProjector(await discardViews(afresh, symbol)), symbol);
  await catchUp(afresh, LEDGER, symbol);
  await rebuildStakes(afresh, symbol);
  return projectedSeq(afresh, symbol);
}
