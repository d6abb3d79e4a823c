// The stored notices to members and clearing firms, which are also put on the event bus.

import { sha256 } from "../../core/platform/digest.ts";
import type { Services } from "../../core/services.ts";
import { IF_ABSENT, type Key, Table } from "../../core/store/table.ts";
import { type Day, formatDay, type Instant } from "../../engine/time.ts";
import { formatInstant } from "../../protocol/eastern.ts";
import { queueJob } from "./job-messages.ts";
import type { RiskNotice } from "./types.ts";

export type NoticeText = Omit<RiskNotice, "noticeId" | "mpid" | "time">;

interface NoticeItem extends Key {
  readonly format: 1;
  readonly notice: RiskNotice;
  /** When it was given: the real time, and a counter that orders one process's notices within a millisecond. */
  readonly given: readonly [number, number];
  readonly isOnBus: boolean;
}

let noticesGiven = 0;

function tableOf(services: Services): Table<NoticeItem> {
  return new Table(services, "venue");
}

function partitionOf(mpid: string): string {
  return `riskNotice#${mpid}`;
}

export function shortDigest(value: unknown, length: number): string {
  return sha256(JSON.stringify(value), "base64url").slice(0, length);
}

/**
 * Stores a notice, and queues the job that puts it on the bus. Only the first of a day with this `dedupeKey` counts.
 */
export async function giveNotice(
  services: Services,
  mpid: string,
  dedupeKey: string,
  at: Instant,
  text: NoticeText,
): Promise<void> {
  const noticeId = `${formatDay(at.day)}-${shortDigest([mpid, dedupeKey], 16)}`;
  const notice = { noticeId, mpid, time: formatInstant(at), ...text };
  const key = { pk: partitionOf(mpid), sk: noticeId };
  await tableOf(services).put(
    { ...key, format: 1, notice, given: [Math.floor(services.epochMillis()), ++noticesGiven], isOnBus: false },
    IF_ABSENT,
  );
  await queueJob(services, { kind: "notice", mpid, noticeId });
}

/** A local venue that stops just before this job keeps the notice, but never puts it on the bus. */
export async function publishNotice(services: Services, mpid: string, noticeId: string): Promise<void> {
  const item = await tableOf(services).get({ pk: partitionOf(mpid), sk: noticeId });
  if (item === undefined || item.isOnBus) return;
  await services.putEvents([{ detailType: "riskNotice", detail: item.notice }]);
  await tableOf(services).put({ ...item, isOnBus: true });
}

/** Newest first. */
export async function readNotices(services: Services, mpid: string, day: Day): Promise<RiskNotice[]> {
  const items = await tableOf(services).all({ pk: partitionOf(mpid), prefix: formatDay(day) });
  return items.sort((a, b) => b.given[0] - a.given[0] || b.given[1] - a.given[1]).map(({ notice }) => notice);
}
