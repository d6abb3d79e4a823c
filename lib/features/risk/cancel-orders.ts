import { mapConcurrently, SYMBOLS_AT_ONCE } from "../../core/platform/concurrency.ts";
import { awaitAnswer, submit } from "../../core/queue/requests.ts";
import type { Services } from "../../core/services.ts";
import type { CancelAllCommand } from "../../engine/commands.ts";

const TIMEOUT_MILLIS = 10_000;

/**
 * Cancels a member's orders in these symbols, and returns how many were cancelled. It throws if a matcher is late. A
 * retry with the same `requestId` cancels nothing more, and returns the first count.
 */
export async function cancelOrders(
  services: Services,
  symbols: readonly string[],
  command: CancelAllCommand,
  requestId?: string,
): Promise<number> {
  const receipts = await mapConcurrently(symbols, SYMBOLS_AT_ONCE, (symbol) =>
    submit(services, { symbol, requestId, commands: [command] }),
  );
  const deadline = services.epochMillis() + TIMEOUT_MILLIS;
  const answers = await mapConcurrently(receipts, SYMBOLS_AT_ONCE, async (receipt) => {
    const answer = await awaitAnswer(services, receipt, deadline - services.epochMillis());
    if (answer === undefined) throw new Error(`${receipt.symbol} has not yet cancelled the orders of ${command.mpid}`);
    return answer.results.flat();
  });
  return answers.flat().filter((event) => event.type === "cancelled" && event.mpid === command.mpid).length;
}
