import { compareInstants, type Instant, isBefore } from "../../engine/time.ts";
import type { Outcome } from "../journal/entry.ts";
import type { Alarm, Head } from "../journal/layout.ts";

/**
 * The alarm of the entry that follows `head`. If that entry sets it, a wake-up is to be sent, and all earlier ones lapse.
 */
export function nextAlarm(head: Head, due: Instant | null, outcomes: readonly Outcome[]): Alarm | null {
  if (due === null) return null;
  const renewed = { due, setBy: head.number + 1 };
  if (head.alarm === null || compareInstants(head.alarm.due, due) !== 0) return renewed;
  // A timer that its own tick could not fire would otherwise be woken for ever, without a pause.
  if (outcomes.some((outcome) => reaches(outcome, due))) return head.alarm;
  return outcomes.some(isBareTick) ? renewed : head.alarm;
}

function reaches(outcome: Outcome, due: Instant): boolean {
  return outcome.kind === "ran" && outcome.steps.some(({ command }) => !isBefore(command.at, due));
}

/** It may come from the schedule, to heal. */
function isBareTick(outcome: Outcome): boolean {
  return outcome.kind === "ran" && outcome.request === undefined;
}

/**
 * A repeat may follow a crash between a commit and its wake-up, so the wake-up is sent again. The earlier one must not
 * lapse: if a second matcher commits the repeat and crashes, no message comes back to make up for it.
 */
export function needsWakeUp({ setBy }: Alarm, entry: number, outcomes: readonly Outcome[]): boolean {
  return setBy === entry || outcomes.some(({ kind }) => kind === "repeated");
}
