// Closes the rulings whose time for appeal has ended, and breaks their trades.

import { awaitAnswer, submit } from "../../core/queue/requests.ts";
import { MAX_DELAY_SECONDS, type Services } from "../../core/services.ts";
import { realTime, rereadClock, venueTime } from "../../core/venue/clock.ts";
import type { EngineCommand } from "../../engine/commands.ts";
import { earliest, type Instant } from "../../engine/time.ts";
import { type Complaint, isClosed } from "./complaint.ts";
import { changeComplaint, readActiveComplaints, removeFromActive } from "./records.ts";
import { finalizeIfDue } from "./review/rulings.ts";

/** The body of the wake-up message at the end of a time for appeal. */
export const APPEAL_DEADLINE_WAKE_UP = JSON.stringify({ format: 1, docket: true });

/** The request's id comes from the complaint's, so sending it twice breaks nothing more. */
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
 * appeal can follow a break, and leaves the active list last. Returns the next deadline for an appeal.
 */
export async function closeExpiredRulings(services: Services, now: Instant, waitMillis = 0): Promise<Instant | null> {
  const deadline = services.epochMillis() + waitMillis;
  let next: Instant | null = null;
  for (const stored of await readActiveComplaints(services)) {
    const { complaintId } = stored;
    const isDue = finalizeIfDue(stored, now) !== stored;
    const complaint =
      (isDue && (await changeComplaint(services, complaintId, (current) => finalizeIfDue(current, now)))) || stored;
    if (complaint.status === "ruled") next = earliest(next, complaint.appealBy ?? null);
    if (!isClosed(complaint)) continue;
    await breakTrades(services, complaint, now, deadline - services.epochMillis());
    await removeFromActive(services, complaintId);
  }
  return next;
}

/** Closes the expired rulings, and schedules a wake-up for the next deadline. A change of the clock calls it too. */
export async function closeRulingsAndReschedule(services: Services, waitMillis = 0): Promise<void> {
  const clock = await rereadClock(services);
  const next = await closeExpiredRulings(services, venueTime(clock, services.epochMillis()), waitMillis);
  const wakeEpochMillis = next && realTime(clock, next);
  if (wakeEpochMillis === null) return;
  const seconds = Math.ceil((wakeEpochMillis - services.epochMillis()) / 1_000);
  await services.wakeUp(APPEAL_DEADLINE_WAKE_UP, Math.max(1, Math.min(seconds, MAX_DELAY_SECONDS)));
}

/** Sends the wake-up again, in case it was lost. */
export async function renewDeadlineWakeUp(services: Services): Promise<void> {
  const isNeeded = (await readActiveComplaints(services)).some(
    (complaint) => complaint.status === "ruled" || isClosed(complaint),
  );
  if (isNeeded) await services.wakeUp(APPEAL_DEADLINE_WAKE_UP, 0);
}
