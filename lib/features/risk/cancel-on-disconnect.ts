import { randomUUID } from "node:crypto";
import { mayHaveJournal } from "../../core/journal/may-have-journal.ts";
import { headOf } from "../../core/journal/read.ts";
import { mapConcurrently, SYMBOLS_AT_ONCE } from "../../core/platform/concurrency.ts";
import { MAX_DELAY_SECONDS, type Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import { readMemberSymbols } from "../orders/views/member-symbols.ts";
import { cancelOrders } from "./cancel-orders.ts";
import { queueJob } from "./job-messages.ts";
import { giveNotice } from "./notices.ts";
import type { HeartbeatView } from "./types.ts";
import { VersionedRecords } from "./versioned-records.ts";

/**
 * IM-6200-1(c). The times are real epoch milliseconds, because a lost connection does not wait for the venue's clock.
 */
interface Heartbeat {
  readonly armed: { readonly beatId: string; readonly lapsesAt: number } | null;
  readonly lastLapsedAt: number | null;
}

/** One delayed message times a heartbeat. */
export const MAX_TIMEOUT_SECONDS = MAX_DELAY_SECONDS;

export const HEARTBEATS = new VersionedRecords<Heartbeat>("heartbeat", { armed: null, lastLapsedAt: null });

export function heartbeatView({ armed, lastLapsedAt }: Heartbeat): HeartbeatView {
  return {
    lapsesAt: armed && new Date(armed.lapsesAt).toISOString(),
    lastLapsedAt: lastLapsedAt === null ? null : new Date(lastLapsedAt).toISOString(),
  };
}

/** Each heartbeat queues its own check, which does nothing if a later heartbeat has arrived. */
export async function renewHeartbeat(services: Services, mpid: string, timeoutSeconds: number): Promise<Heartbeat> {
  const armed = { beatId: randomUUID(), lapsesAt: services.epochMillis() + timeoutSeconds * 1000 };
  const heartbeat = await HEARTBEATS.change(services, mpid, (before) => ({ ...before, armed }));
  await queueJob(services, { kind: "heartbeat", mpid, beatId: armed.beatId }, timeoutSeconds);
  return heartbeat;
}

export function disarmHeartbeat(services: Services, mpid: string): Promise<Heartbeat> {
  return HEARTBEATS.change(services, mpid, (before) => (before.armed ? { ...before, armed: null } : undefined));
}

async function tradedSymbols(services: Services, mpid: string): Promise<string[]> {
  const symbols = (await readMemberSymbols(services, mpid)).filter((symbol) => mayHaveJournal(services, symbol));
  const heads = await mapConcurrently(symbols, SYMBOLS_AT_ONCE, (symbol) => headOf(services, symbol));
  return symbols.filter((_, index) => heads[index]?.lastSeq !== 0);
}

export async function checkHeartbeat(services: Services, mpid: string, beatId: string): Promise<void> {
  const { armed } = await HEARTBEATS.read(services, mpid);
  if (armed === null || armed.beatId !== beatId) return;
  const seconds = Math.ceil((armed.lapsesAt - services.epochMillis()) / 1000);
  if (seconds > 0) {
    return queueJob(services, { kind: "heartbeat", mpid, beatId }, Math.min(seconds, MAX_TIMEOUT_SECONDS));
  }
  const at = await venueNow(services);
  const command = { type: "cancelAll", mpid, reason: "disconnected", at } as const;
  const cancelledOrders = await cancelOrders(services, await tradedSymbols(services, mpid), command, beatId);
  const message = `No heartbeat came in time. Orders cancelled: ${cancelledOrders}`;
  await giveNotice(services, mpid, beatId, at, {
    kind: "disconnected",
    rule: "IM-6200-1(c)",
    message,
    cancelledOrders,
  });
  await HEARTBEATS.change(services, mpid, (latest) => ({
    armed: latest.armed?.beatId === beatId ? null : latest.armed,
    lastLapsedAt: armed.lapsesAt,
  }));
}
