import { SYMBOLS_AT_ONCE } from "../../core/http/dispatch.ts";
import { type Call, millisLeft } from "../../core/http/route.ts";
import { mayHaveJournal } from "../../core/journal/journaled.ts";
import { timedEventsBetween } from "../../core/journal/timed-events.ts";
import { chunksOf, mapConcurrently } from "../../core/platform/concurrency.ts";
import { advanceSymbols } from "../../core/timers/advance.ts";
import type { EngineEvent } from "../../engine/events.ts";
import type { Instant } from "../../engine/time.ts";

/**
 * Lets time pass to `to` in these symbols, and hands `take` the events that fell due. False if some matcher has not
 * answered in time. By a retry the timers may have fired already, so it reads their events from the journals.
 */
export async function passTime(
  call: Call,
  symbols: readonly string[],
  to: Instant,
  take: (events: readonly EngineEvent[]) => void,
): Promise<boolean> {
  const { services, attempt } = call;
  const from = attempt.isRetry ? attempt.firstTriedAt : undefined;
  if (from === undefined) return advanceSymbols(services, symbols, to, millisLeft(call), take);
  if (!(await advanceSymbols(services, symbols, to, millisLeft(call)))) return false;
  const journaled = symbols.filter((symbol) => mayHaveJournal(services, symbol));
  const read = (symbol: string) => timedEventsBetween(services, symbol, from, to);
  for (const some of chunksOf(journaled, SYMBOLS_AT_ONCE)) {
    for (const events of await mapConcurrently(some, SYMBOLS_AT_ONCE, read)) take(events);
  }
  return true;
}

export async function announceClockChange(call: Call): Promise<void> {
  for (const feature of call.features) await feature.onClockChange?.(call.services, millisLeft(call));
}
