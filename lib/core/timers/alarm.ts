// Decides when a symbol needs a new wake-up message. Its alarm is the time at which its engine next needs a tick.

import { compareInstants, type Instant, isBefore } from "../../engine/time.ts";
import type { MessageOutcome } from "../journal/entry.ts";
import type { Alarm, Head } from "../journal/layout.ts";

/** The alarm for the entry after `head`. If that entry sets it, a new wake-up is sent and earlier ones are ignored. */
export function nextAlarm(head: Head, due: Instant | null, outcomes: readonly MessageOutcome[]): Alarm | null {
  if (due === null) return null;
  const renewed = { due, setBy: head.number + 1 };
  if (head.alarm === null || compareInstants(head.alarm.due, due) !== 0) return renewed;
  // If a tick could not fire the timer, renewing the alarm would wake the symbol in an endless loop.
  if (outcomes.some((outcome) => reaches(outcome, due))) return head.alarm;
  return outcomes.some(isUnawaitedTick) ? renewed : head.alarm;
}

function reaches(outcome: MessageOutcome, due: Instant): boolean {
  return outcome.kind === "ran" && outcome.steps.some(({ command }) => !isBefore(command.at, due));
}

/** Such a tick may come from the `session` schedule, to replace a lost wake-up. */
function isUnawaitedTick(outcome: MessageOutcome): boolean {
  return outcome.kind === "ran" && outcome.request === undefined;
}

/**
 * A duplicate message may follow a crash between a commit and its wake-up, so the wake-up is sent again. The earlier
 * one stays valid, because no message is redelivered if a second matcher commits the duplicate and then crashes. A
 * wake-up is still lost if a second matcher runs a tick again and crashes just after its commit. The tick at the day's
 * next boundary replaces it.
 */
export function needsWakeUp({ setBy }: Alarm, entry: number, outcomes: readonly MessageOutcome[]): boolean {
  return setBy === entry || outcomes.some(({ kind }) => kind === "repeated");
}
