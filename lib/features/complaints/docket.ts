import { awaitAnswer, submit } from "../../core/queue/requests.ts";
import type { Services } from "../../core/services.ts";
import { realTime, rereadClock, venueTime } from "../../core/venue/clock.ts";
import type { EngineCommand } from "../../engine/commands.ts";
import { earliest, type Instant } from "../../engine/time.ts";
import { type Complaint, isClosed } from "./complaint.ts";
import { changeComplaint, docketed, takeOffDocket } from "./register.ts";
import { matured } from "./rulings.ts";

/** The body of the wake-up that ends a time for appeal. */
export const DOCKET_WAKE_UP = JSON.stringify({ format: 1, docket: true });
const MAX_DELAY_SECONDS = 900;

/** The request's id is the complaint's, so a second sending breaks nothing more. */
async function breakTrades(services: Services, complaint: Complaint, at: Instant, waitMillis: number): Promise<void> {
  const { symbol, complaintId, byConsent, complainant } = complaint;
  const reason = byConsent ? "consent" : complainant === null ? "supervisory" : "erroneous";
  const commands = complaint.trades
    .filter(({ verdict }) => verdict === "break")
    .map(
      ({ tradeId, tradedAt, price, quantity, buy, sell }): EngineCommand => ({
        type: "breakTrade",
        at,
        tradeId,
        tradedAt,
        price,
        quantity,
        buy,
        sell,
        reason,
      }),
    );
  if (commands.length === 0) return;
  const receipt = await submit(services, { symbol, requestId: `complaint ${complaintId}`, commands });
  if (waitMillis > 0) await awaitAnswer(services, receipt, waitMillis);
}

/**
 * Closes the rulings that can no longer be appealed, and breaks their trades. A complaint is closed first, so that no
 * appeal can come after a break, and leaves the docket last. Gives the end of the next time for appeal.
 */
export async function closeExpiredRulings(services: Services, now: Instant, waitMillis = 0): Promise<Instant | null> {
  const deadline = services.epochMillis() + waitMillis;
  let next: Instant | null = null;
  for (const seen of await docketed(services)) {
    const { complaintId } = seen;
    const isDue = matured(seen, now) !== seen;
    const complaint =
      (isDue && (await changeComplaint(services, complaintId, (current) => matured(current, now)))) || seen;
    if (complaint.status === "ruled") next = earliest(next, complaint.appealBy ?? null);
    if (!isClosed(complaint)) continue;
    await breakTrades(services, complaint, now, deadline - services.epochMillis());
    await takeOffDocket(services, complaintId);
  }
  return next;
}

/** Clears the docket, and asks to be woken for the next ruling. Whoever moves a manual clock calls this instead. */
export async function processDocket(services: Services, waitMillis = 0): Promise<void> {
  const clock = await rereadClock(services);
  const next = await closeExpiredRulings(services, venueTime(clock, services.epochMillis()), waitMillis);
  const then = next && realTime(clock, next);
  if (then === null) return;
  const seconds = Math.ceil((then - services.epochMillis()) / 1_000);
  await services.wakeUp(DOCKET_WAKE_UP, Math.max(1, Math.min(seconds, MAX_DELAY_SECONDS)));
}

/** Heals a lost wake-up. */
export async function renewDocketWakeUp(services: Services): Promise<void> {
  const waits = (await docketed(services)).some((complaint) => complaint.status === "ruled" || isClosed(complaint));
  if (waits) await services.wakeUp(DOCKET_WAKE_UP, 0);
}
