import type { EngineEvent } from "../../engine/events.ts";
import { type Instant, isBefore } from "../../engine/time.ts";
import { mayHaveJournal } from "../journal/may-have-journal.ts";
import { headOf } from "../journal/read.ts";
import { chunksOf, mapConcurrently, SYMBOLS_AT_ONCE } from "../platform/concurrency.ts";
import { awaitAnswer, MAX_BROADCAST_SYMBOLS, submit } from "../queue/requests.ts";
import type { Services } from "../services.ts";

/**
 * Ticks these symbols to `at`, and resolves once everything that fell due has happened. `onEvents` receives one
 * symbol's events at a time, to bound memory. False if a matcher has not answered in time; the ticks stay queued.
 */
export async function advanceSymbols(
  services: Services,
  symbols: readonly string[],
  at: Instant,
  timeoutMillis: number,
  onEvents: (events: readonly EngineEvent[]) => void = () => {},
): Promise<boolean> {
  const deadline = services.epochMillis() + timeoutMillis;
  const receipts = await mapConcurrently(symbols, SYMBOLS_AT_ONCE, async (symbol) => {
    if (symbols.length > MAX_BROADCAST_SYMBOLS) {
      if (!mayHaveJournal(services, symbol)) return [];
      const { alarm } = await headOf(services, symbol);
      if (alarm === null || isBefore(at, alarm.due)) return [];
    }
    return [await submit(services, { symbol, commands: [{ type: "tick", at }] })];
  });
  for (const chunk of chunksOf(receipts.flat(), SYMBOLS_AT_ONCE)) {
    const millisLeft = deadline - services.epochMillis();
    for (const answer of await mapConcurrently(chunk, SYMBOLS_AT_ONCE, (receipt) =>
      awaitAnswer(services, receipt, millisLeft),
    )) {
      if (answer === undefined) return false;
      onEvents(answer.events);
    }
  }
  return true;
}
