import { chunksOf } from "../../../core/platform/concurrency.ts";
import type { Services } from "../../../core/services.ts";
import { advanceSymbols } from "../../../core/timers/advance.ts";
import type { Instant } from "../../../engine/time.ts";

const TIMEOUT_MILLIS = 3_000;
/** `advanceSymbols` skips idle symbols among more than so many. */
const SYMBOLS_A_CALL = 100;

/** Sends a tick after all that is in these symbols' queues. False if some matcher has not reached it in time. */
export async function hasDrained(services: Services, symbols: readonly string[], at: Instant): Promise<boolean> {
  for (const some of chunksOf(symbols, SYMBOLS_A_CALL)) {
    if (!(await advanceSymbols(services, some, at, TIMEOUT_MILLIS))) return false;
  }
  return true;
}
