import type { EngineEvent } from "../../engine/events.ts";
import { type Instant, isBefore } from "../../engine/time.ts";
import { mayHaveJournal } from "../journal/journaled.ts";
import { headOf } from "../journal/read.ts";
import { chunksOf, mapConcurrently } from "../platform/concurrency.ts";
import { awaitAnswer, submit } from "../queue/requests.ts";
import type { Services } from "../services.ts";

const SYMBOLS_AT_ONCE = 25;

/** A tick also waits for orders still in the queue, of which the journal knows nothing. Beyond this, that is too dear. */
const MAX_SYMBOLS_TICKED_UNASKED = 100;

/**
 * Lets time pass to `at` in these symbols, and resolves once all that fell due has happened. `take` gets each symbol's
 * events in turn, so they need not all be in memory. False if some matcher has not answered in time; the ticks still stand.
 */
export async function advanceSymbols(
  services: Services,
  symbols: readonly string[],
  at: Instant,
  timeoutMillis: number,
  take: (events: readonly EngineEvent[]) => void = () => {},
): Promise<boolean> {
  const deadline = services.epochMillis() + timeoutMillis;
  const receipts = await mapConcurrently(symbols, SYMBOLS_AT_ONCE, async (symbol) => {
    if (symbols.length > MAX_SYMBOLS_TICKED_UNASKED) {
      if (!mayHaveJournal(services, symbol)) return [];
      const { alarm } = await headOf(services, symbol);
      if (alarm === null || isBefore(at, alarm.due)) return [];
    }
    return [await submit(services, { symbol, commands: [{ type: "tick", at }] })];
  });
  for (const some of chunksOf(receipts.flat(), SYMBOLS_AT_ONCE)) {
    const millisLeft = deadline - services.epochMillis();
    for (const answer of await mapConcurrently(some, SYMBOLS_AT_ONCE, (receipt) =>
      awaitAnswer(services, receipt, millisLeft),
    )) {
      if (answer === undefined) return false;
      take(answer.events);
    }
  }
  return true;
}
