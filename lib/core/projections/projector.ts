import type { DynamoDBBatchResponse, DynamoDBStreamEvent } from "aws-lambda";
import type { Handler, Services } from "../services.ts";
import { type Consumer, consumeStream } from "./consumer.ts";
import { HISTORY, SymbolHistory } from "./history.ts";
import type { ProjectionHooks } from "./hooks.ts";
import { deleteMergedRuns, type TreeState } from "./tree/tree.ts";

export function historyOf(features: readonly ProjectionHooks[]): SymbolHistory {
  return new SymbolHistory(features.flatMap(({ history }) => history ?? []));
}

/** The consumer of the journal that stores every feature's views. Its state is the history's tree. */
export function projectorOf(features: readonly ProjectionHooks[]): Consumer<TreeState> {
  const history = historyOf(features);
  return {
    ...HISTORY,
    maxEvents: 50_000,
    isInternal: true,
    async consume(services, symbol, state, batch) {
      for (const feature of features) if (feature.project) await feature.project(services, symbol, batch);
      for (const feature of features) if (feature.react) await feature.react(services, symbol, batch);
      const tree = history.tree(services, symbol, state);
      await history.record(tree, batch.events);
      return tree.save();
    },
    cleanUp: deleteMergedRuns,
  };
}

export function projectorHandler(
  services: Services,
  features: readonly ProjectionHooks[],
): Handler<DynamoDBStreamEvent, DynamoDBBatchResponse> {
  const projector = projectorOf(features);
  return (event) => consumeStream(services, projector, event);
}
