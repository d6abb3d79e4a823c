import type { EngineCommand, Listing } from "../../engine/commands.ts";
import type { EngineEvent } from "../../engine/events.ts";
import { compareInstants } from "../../engine/time.ts";
import { mapConcurrently } from "../platform/concurrency.ts";
import { type Answer, awaitAnswer, type Receipt, submit } from "../queue/requests.ts";
import type { Services } from "../services.ts";
import { readClosures } from "../venue/market-wide.ts";
import { type Call, millisLeft } from "./route.ts";

export interface SymbolCommand {
  readonly symbol: string;
  readonly command: EngineCommand;
  /** Lists the symbol if its matcher has not met it yet. Only that of a symbol's first command is read. */
  readonly listing?: Partial<Listing>;
  /** A check's callback for when the request's commands are all queued. Only that of the first command is called. */
  readonly onQueued?: () => Promise<void>;
}

/** One symbol's share of a request, with the place that each of its commands has in the whole. */
export interface QueuedRequest {
  readonly receipt: Receipt;
  readonly places: readonly number[];
}

export interface AnsweredRequest {
  readonly answer: Answer;
  readonly places: readonly number[];
}

export const SYMBOLS_AT_ONCE = 25;

/** Queues commands for any symbols. Their order is kept within each symbol. */
export async function dispatch(
  services: Services,
  all: readonly SymbolCommand[],
  requestId?: string,
): Promise<QueuedRequest[]> {
  const bySymbol = new Map<string, { listing?: Partial<Listing>; commands: EngineCommand[]; places: number[] }>();
  for (const [place, { symbol, command, listing }] of all.entries()) {
    const share = bySymbol.get(symbol) ?? { listing, commands: [], places: [] };
    share.commands.push(command);
    share.places.push(place);
    bySymbol.set(symbol, share);
  }
  const closures = await readClosures(services);
  return mapConcurrently([...bySymbol], SYMBOLS_AT_ONCE, async ([symbol, { listing, commands, places }]) => ({
    receipt: await submit(services, {
      symbol,
      requestId,
      commands,
      listing: closures.length === 0 ? listing : { closures, ...listing },
    }),
    places,
  }));
}

/** Undefined if some matcher has not answered in time. */
export async function awaitAnswers(call: Call, sent: readonly QueuedRequest[]): Promise<AnsweredRequest[] | undefined> {
  const all = await mapConcurrently(sent, SYMBOLS_AT_ONCE, async ({ receipt, places }) => {
    const answer = await awaitAnswer(call.services, receipt, millisLeft(call));
    return answer && { answer, places };
  });
  return all.every((answered) => answered !== undefined) ? all : undefined;
}

/** Each command's own events, in the order of the request. */
export function resultsOf(answered: readonly AnsweredRequest[]): EngineEvent[][] {
  const results: EngineEvent[][] = [];
  for (const { answer, places } of answered) {
    for (const [index, place] of places.entries()) results[place] = answer.results[index] ?? [];
  }
  return results;
}

/** The events of several symbols by time, and then in the order of their commands. Each symbol's keep their order. */
export function mergeByTime(
  answered: readonly AnsweredRequest[],
  timed: readonly EngineEvent[],
): readonly EngineEvent[] {
  const [only] = answered;
  if (only !== undefined && answered.length === 1 && timed.length === 0) return only.answer.events;
  const placed = timed.map((event) => ({ event, place: -1 }));
  for (const { answer, places } of answered) {
    const placeOfSeq = new Map(answer.results.map(([first], index) => [first?.seq, places[index]]));
    let before: (typeof placed)[number] | undefined;
    for (const event of answer.events) {
      const held = before && compareInstants(before.event.at, event.at) === 0 ? before.place : -1;
      before = { event, place: placeOfSeq.get(event.seq) ?? held };
      placed.push(before);
    }
  }
  return placed.sort((a, b) => compareInstants(a.event.at, b.event.at) || a.place - b.place).map(({ event }) => event);
}
