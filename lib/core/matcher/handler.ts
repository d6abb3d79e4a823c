import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { groupBy, processGroups, symbolOfRecord } from "../queue/receive.ts";
import type { Handler, Services } from "../services.ts";
import { Matcher } from "./matcher.ts";

/** The handler records in `stopped` each symbol whose last batch failed, with the error. */
export function matcherHandler(
  services: Services,
  stopped = new Map<string, Error>(),
): Handler<SQSEvent, SQSBatchResponse> {
  const matcher = new Matcher(services);
  async function match(symbol: string, bodies: string[]): Promise<void> {
    try {
      await matcher.match(symbol, bodies);
      stopped.delete(symbol);
    } catch (error) {
      stopped.set(symbol, error as Error);
      throw error;
    }
  }
  return async ({ Records }) => processGroups(services, groupBy(Records, symbolOfRecord), match);
}
