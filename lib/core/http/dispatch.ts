// Splits a request's commands by symbol, queues them, and puts the results back into the request's order.

import type { EngineCommand, Listing } from "../../engine/commands.ts";
import type { EngineEvent } from "../../engine/events.ts";
import { compareInstants } from "../../engine/time.ts";
import { mapConcurrently, SYMBOLS_AT_ONCE } from "../platform/concurrency.ts";
import { type Answer, awaitAnswer, type Receipt, submit } from "../queue/requests.ts";
import type { Services } from "../services.ts";
import { readClosures } from "../venue/market-wide.ts";
import { type Call, millisLeft } from "./route.ts";

export interface SymbolCommand {
  readonly symbol: string;
  readonly command: EngineCommand;
  /** Lists the symbol if the matcher finds it unlisted. It is read only from each symbol's first command. */
  readonly listing?: Partial<Listing>;
  /** Lets a check run code once all the request's commands are queued. Only the first command's is called. */
  readonly onQueued?: () => Promise<void>;
}

/** One symbol's part of a request, with the index of each of its commands in the whole request. */
export interface QueuedRequest {
  readonly receipt: Receipt;
  readonly indexes: readonly number[];
}

export interface AnsweredRequest {
  readonly answer: Answer;
  readonly indexes: readonly number[];
}

/** Queues commands for any symbols. Their order is kept within each symbol. */
export async function dispatch(
  services: Services,
  all: readonly SymbolCommand[],
  requestId?: string,
): Promise<QueuedRequest[]> {
  const bySymbol = new Map<string, { listing?: Partial<Listing>; commands: EngineCommand[]; indexes: number[] }>();
  for (const [requestIndex, { symbol, command, listing }] of all.entries()) {
    const group = bySymbol.get(symbol) ?? { listing, commands: [], indexes: [] };
    group.commands.push(command);
    group.indexes.push(requestIndex);
    bySymbol.set(symbol, group);
  }
  const closures = await readClosures(services);
  return mapConcurrently([...bySymbol], SYMBOLS_AT_ONCE, async ([symbol, { listing, commands, indexes }]) => ({
    receipt: await submit(services, {
      symbol,
      requestId,
      commands,
      listing: closures.length === 0 ? listing : { closures, ...listing },
    }),
    indexes,
  }));
}

/** Undefined if some matcher has not answered in time. */
export async function awaitAnswers(call: Call, sent: readonly QueuedRequest[]): Promise<AnsweredRequest[] | undefined> {
  const all = await mapConcurrently(sent, SYMBOLS_AT_ONCE, async ({ receipt, indexes }) => {
    const answer = await awaitAnswer(call.services, receipt, millisLeft(call));
    return answer && { answer, indexes };
  });
  return all.every((answered) => answered !== undefined) ? all : undefined;
}

/** Each command's own events, in the order of the request. */
export function resultsOf(answered: readonly AnsweredRequest[]): EngineEvent[][] {
  const results: EngineEvent[][] = [];
  for (const { answer, indexes } of answered) {
    for (const [index, requestIndex] of indexes.entries()) results[requestIndex] = answer.results[index] ?? [];
  }
  return results;
}

/** Merges several symbols' events by time, and then by the order of their commands. Each symbol's stay in order. */
export function mergeEventsByTime(
  answered: readonly AnsweredRequest[],
  timed: readonly EngineEvent[],
): readonly EngineEvent[] {
  const [only] = answered;
  if (only !== undefined && answered.length === 1 && timed.length === 0) return only.answer.events;
  const indexed = timed.map((event) => ({ event, requestIndex: -1 }));
  for (const { answer, indexes } of answered) {
    const indexOfSeq = new Map(answer.results.map(([first], index) => [first?.seq, indexes[index]]));
    let previous: (typeof indexed)[number] | undefined;
    for (const event of answer.events) {
      const inheritedIndex =
        previous && compareInstants(previous.event.at, event.at) === 0 ? previous.requestIndex : -1;
      previous = { event, requestIndex: indexOfSeq.get(event.seq) ?? inheritedIndex };
      indexed.push(previous);
    }
  }
  return indexed
    .sort((a, b) => compareInstants(a.event.at, b.event.at) || a.requestIndex - b.requestIndex)
    .map(({ event }) => event);
}
