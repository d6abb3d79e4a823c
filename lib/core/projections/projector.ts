import { projectMarket } from "../../features/market-data/market-replica.ts";
import { noteMembers } from "../../features/orders/views/member-symbols.ts";
import { watchExposure } from "../../features/risk/monitor.ts";
import type { Consumer } from "./consumer.ts";
import { HISTORY, historyTree, record } from "./history.ts";
import { deleteRun } from "./tree/run.ts";
import type { TreeState } from "./tree/tree.ts";

export const projector: Consumer<TreeState> = {
  ...HISTORY,
  mostEvents: 50_000,
  isInternal: true,

  async consume(services, symbol, state, stretch) {
    await noteMembers(services, symbol, stretch.events);
    await projectMarket(services, symbol, stretch);
    await watchExposure(services, symbol, stretch);
    const tree = historyTree(services, symbol, state);
    await record(tree, stretch.events);
    return tree.save();
  },

  async tidy(services, symbol, state, before) {
    const kept = new Set(state.runs.map(({ id }) => id));
    await Promise.all(before.runs.filter(({ id }) => !kept.has(id)).map((run) => deleteRun(services, symbol, run)));
  },
};
