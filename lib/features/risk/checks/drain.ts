import { chunksOf } from "../../../core/platform/concurrency.ts";
import type { Services } from "../../../core/services.ts";
import { advanceSymbols } from "../../../core/timers/advance.ts";
import type { Instant } from "../../../engine/time.ts";

const TIMEOUT_MILLIS = 3_000;
/** Given more symbols than this, `advanceSymbols` skips the idle ones. */
const SYMBOLS_PER_CALL = 100;

/** Queues a tick in each symbol and waits for it. Returns false if a matcher has not reached it in time. */
export async function drainQueues(services: Services, symbols: readonly string[], at: Instant): Promise<boolean> {
  for (const chunk of chunksOf(symbols, SYMBOLS_PER_CALL)) {
    if (!(await advanceSymbols(services, chunk, at, TIMEOUT_MILLIS))) return false;
  }
  return true;
}
