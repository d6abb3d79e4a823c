// Extracts a request's results from the journal.

import type { EngineEvent } from "../../engine/events.ts";
import { type EntryContent, readEntry } from "../journal/entry.ts";
import { type EntryItem, UnreadableJournal } from "../journal/layout.ts";
import { itemAfter } from "../journal/read.ts";
import type { Services } from "../services.ts";

export interface Answer {
  /** Each command's own events. */
  readonly results: EngineEvent[][];
  /** The events of the timers that fired before a command or at a tick, and of a listing at first use. */
  readonly timed: EngineEvent[];
  /** Both together, in order. */
  readonly events: EngineEvent[];
  /** The `requestId` was known, and this is the first answer again. */
  readonly repeated: boolean;
  /** The `requestId` was known with other commands, whose answer this is. None of the new ones ran. */
  readonly conflicting: boolean;
}

/** Builds the answer from the entry of the request's last message, and from the entries of its earlier parts. */
export async function readAnswer(
  services: Services,
  item: EntryItem,
  sent: { readonly ticket: string; readonly fingerprint: string },
): Promise<Answer> {
  const read = (entry: EntryItem) => readEntry(services, entry, "outcomes", "events");
  const last = await read(item);
  const outcome = last.outcomes.find((each) => each.kind !== "unreadable" && each.ticket === sent.ticket);
  if (!outcome || outcome.kind === "unreadable" || !outcome.request) {
    throw new UnreadableJournal(item, `it lacks the outcome of ${sent.ticket}`);
  }
  const { key, fingerprint, parts } = outcome.request;
  const repeated = outcome.kind === "repeated";
  const answer = { results: [], timed: [], events: [], repeated, conflicting: fingerprint !== sent.fingerprint };
  // Several parts may share an entry, which the map then holds once.
  for (const [number, lastSeq] of new Map(parts)) {
    const isLast = number + 1 === item.number;
    collect(answer, key, isLast ? last : await read(await itemAfter(services, item.pk, { number, lastSeq })));
  }
  return answer;
}

function collect(answer: Answer, key: string, { outcomes, events }: Pick<EntryContent, "outcomes" | "events">): void {
  let next = 0;
  for (const outcome of outcomes) {
    if (outcome.kind !== "ran") continue;
    for (const { timed, own, implied } of outcome.steps) {
      const start = next;
      next += timed + own;
      if (outcome.request?.key !== key) continue;
      const ownStart = implied ? next : start + timed;
      for (let index = start; index < next; index++) answer.events.push(events[index] as EngineEvent);
      for (let index = start; index < ownStart; index++) answer.timed.push(events[index] as EngineEvent);
      if (!implied) answer.results.push(events.slice(ownStart, next));
    }
  }
}
