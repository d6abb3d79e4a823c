import type { EngineEvent } from "../engine/events.ts";
import type { Instant } from "../engine/time.ts";
import { mayHaveJournal } from "../journal/journaled.ts";
import { timedEventsBetween } from "../journal/timed-events.ts";
import { mapConcurrently } from "../venue/batches.ts";
import { advanceSymbols } from "../wakeups/advance.ts";
import { SYMBOLS_AT_ONCE } from "./dispatch.ts";
import { type Call, millisLeft } from "./route.ts";

/**
 * Lets time pass to `to` in these symbols, and gives the events that fell due. Undefined if some matcher has not
 * answered in time. By a retry the timers may have fired already, so it reads their events from the journals.
 */
export async function passTime(
  call: Call,
  symbols: readonly string[],
  to: Instant,
): Promise<EngineEvent[] | undefined> {
  const { services, attempt } = call;
  const events = await advanceSymbols(services, symbols, to, millisLeft(call));
  const from = attempt.firstTriedAt;
  if (events === undefined || !attempt.isRetry || from === undefined) return events;
  const journaled = symbols.filter((symbol) => mayHaveJournal(services, symbol));
  const read = (symbol: string) => timedEventsBetween(services, symbol, from, to);
  return (await mapConcurrently(journaled, SYMBOLS_AT_ONCE, read)).flat();
}
