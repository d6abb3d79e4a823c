import { chunksOf } from "../../../core/platform/concurrency.ts";
import { MAX_BROADCAST_SYMBOLS } from "../../../core/queue/requests.ts";
import type { Services } from "../../../core/services.ts";
import { advanceSymbols } from "../../../core/timers/advance.ts";
import type { Instant } from "../../../engine/time.ts";

const TIMEOUT_MILLIS = 3_000;

/**
 * Waits until the commands already queued for these symbols are in the journal, where exposure can be measured. It does
 * so by queueing a tick behind them. Returns false if a matcher has not reached its tick in time.
 */
export async function drainQueues(services: Services, symbols: readonly string[], at: Instant): Promise<boolean> {
  // Given more symbols at once, `advanceSymbols` would skip the idle ones.
  for (const chunk of chunksOf(symbols, MAX_BROADCAST_SYMBOLS)) {
    if (!(await advanceSymbols(services, chunk, at, TIMEOUT_MILLIS))) return false;
  }
  return true;
}
