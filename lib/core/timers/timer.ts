import { isDeepStrictEqual } from "node:util";
import type { SQSBatchResponse, SQSEvent } from "aws-lambda";
import { type Instant, isBefore } from "../../engine/time.ts";
import { headOf } from "../journal/read.ts";
import { groupBy, processGroups } from "../queue/receive.ts";
import { sendTick } from "../queue/requests.ts";
import { type Handler, MAX_DELAY_SECONDS, type Services } from "../services.ts";
import { type Clock, realTime, rereadClock, venueTime } from "../venue/clock.ts";
import type { JobHooks } from "./hooks.ts";
import { readWakeUp, sendWakeUp } from "./wake-up.ts";

/** Reads the wake-up queue, whose messages are symbols' wake-ups and features' jobs. */
export function timerHandler(services: Services, features: readonly JobHooks[]): Handler<SQSEvent, SQSBatchResponse> {
  function run(body: string): Promise<void> {
    for (const feature of features) {
      const job = feature.runJob?.(services, body);
      if (job !== undefined) return job;
    }
    return handleWakeUp(services, body);
  }
  return async ({ Records }) => {
    // Copies of one message are handled as one.
    const groups = groupBy(Records, (record) => record.body);
    return processGroups(services, groups, run);
  };
}

/** Ticks the symbol if its alarm is due, and otherwise queues the wake-up again. An outdated wake-up is ignored. */
export async function handleWakeUp(services: Services, body: string): Promise<void> {
  const wakeUp = readWakeUp(body);
  if (!wakeUp) {
    services.logger.error("A wake-up is unreadable, and is dropped", { body: body.slice(0, 200) });
    services.count("UnreadableMessages");
    return;
  }
  const { alarm } = await headOf(services, wakeUp.symbol);
  if (alarm?.setBy !== wakeUp.setBy) return;

  const clock = await rereadClock(services);
  const millis = millisUntil(clock, alarm.due, services.epochMillis());
  if (millis === null) return;
  if (millis >= 1_000) {
    return sendWakeUp(services, wakeUp, Math.min(Math.floor(millis / 1_000), MAX_DELAY_SECONDS));
  }
  // The queue delays by whole seconds only.
  if (millis > 0) {
    await services.sleep(millis);
    // The operator may have stopped or slowed the clock meanwhile.
    if (!isDeepStrictEqual(clock, await rereadClock(services))) return sendWakeUp(services, wakeUp, 0);
  }
  const now = venueTime(clock, services.epochMillis());
  await sendTick(services, wakeUp.symbol, isBefore(now, alarm.due) ? alarm.due : now);
}

/** Null if a manual clock has not reached `due`: whoever moves it ticks the symbols. */
function millisUntil(clock: Clock, due: Instant, epochMillis: number): number | null {
  if (!isBefore(venueTime(clock, epochMillis), due)) return 0;
  const then = realTime(clock, due);
  return then === null ? null : then - epochMillis;
}
