import { type Call, millisLeft } from "../../core/http/route.ts";
import { mayHaveJournal } from "../../core/journal/may-have-journal.ts";
import { timedEventsBetween } from "../../core/journal/timed-events.ts";
import { chunksOf, mapConcurrently, SYMBOLS_AT_ONCE } from "../../core/platform/concurrency.ts";
import { advanceSymbols } from "../../core/timers/advance.ts";
import type { EngineEvent } from "../../engine/events.ts";
import type { Instant } from "../../engine/time.ts";

/**
 * Advances these symbols to `to`, and passes the events that fell due to `onEvents`. Returns false if a matcher has not
 * answered in time. On a retry the timers may have fired already, so their events are read from the journals.
 */
export async function advanceTime(
  call: Call,
  symbols: readonly string[],
  to: Instant,
  onEvents: (events: readonly EngineEvent[]) => void,
): Promise<boolean> {
  const { services, attempt } = call;
  const from = attempt.isRetry ? attempt.firstTriedAt : undefined;
  if (from === undefined) return advanceSymbols(services, symbols, to, millisLeft(call), onEvents);
  if (!(await advanceSymbols(services, symbols, to, millisLeft(call)))) return false;
  const journaled = symbols.filter((symbol) => mayHaveJournal(services, symbol));
  const read = (symbol: string) => timedEventsBetween(services, symbol, from, to);
  for (const chunk of chunksOf(journaled, SYMBOLS_AT_ONCE)) {
    for (const events of await mapConcurrently(chunk, SYMBOLS_AT_ONCE, read)) onEvents(events);
  }
  return true;
}

export async function announceClockChange(call: Call): Promise<void> {
  for (const feature of call.features) await feature.onClockChange?.(call.services, millisLeft(call));
}
