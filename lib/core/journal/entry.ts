// The content of a journal entry: what happened to each message, the events, and the change of state.

import type { EngineCommand, EngineEvent, EngineState, StateChange } from "../../engine/index.ts";
import { isLongList, jsonLines } from "../platform/json-bytes.ts";
import type { Services } from "../services.ts";
import { reportDamage } from "./damage.ts";
import { cachedEvents } from "./event-cache.ts";
import type { EntryItem } from "./layout.ts";
import { inflateItem, readVerifiedBytes } from "./packing.ts";
import { tailOf } from "./tail.ts";

/**
 * One command as it ran. Its events follow those of the step before: first `timed` events from timers that fell due,
 * and then `own` events from the command itself.
 */
export interface CommandStep {
  readonly command: EngineCommand;
  readonly timed: number;
  readonly own: number;
  /** The matcher added this command, to list the symbol at its first use. */
  readonly implied?: true;
  /** The engine threw, and the command was refused. */
  readonly failed?: true;
}

/** What the journal knows of a request: digests of its id and of its commands, and the entry of each part. */
export interface RequestRecord {
  readonly key: string;
  readonly fingerprint: string;
  /** The number of the next part expected. A message with a lower one is a duplicate. */
  readonly nextPart: number;
  /** The entry of each part that has run, as the position before it: `[number, lastSeq]`. */
  readonly parts: readonly (readonly [number, number])[];
}

/** What happened to one message from the queue. `ticket` is the message's id. */
export type MessageOutcome =
  | { readonly kind: "ran"; readonly ticket: string; readonly request?: RequestRecord; readonly steps: CommandStep[] }
  | { readonly kind: "repeated"; readonly ticket: string; readonly request: RequestRecord }
  | { readonly kind: "unreadable"; readonly body: string; readonly cause: string };

export function commandStepsOf(outcomes: readonly MessageOutcome[]): CommandStep[] {
  return outcomes.flatMap((outcome) => (outcome.kind === "ran" ? outcome.steps : []));
}

/** The part of an entry that recovery needs. */
export interface Effect {
  /** In a symbol's first entry: the state that the changes start from. */
  readonly base?: EngineState;
  readonly changes: readonly StateChange[];
  readonly requests: readonly RequestRecord[];
}

export interface EntryContent {
  readonly outcomes: readonly MessageOutcome[];
  readonly events: readonly EngineEvent[];
  readonly effect: Effect;
}

/** A line of JSON for each section, so that a reader parses only the sections that it wants. */
const SECTIONS = ["outcomes", "events", "effect"] as const;
/** With more outcomes than this, searching them for long lists would cost more than it saves. */
const MAX_OUTCOMES_SEARCHED = 10;

/** The result is a shared buffer, so it must be packed at once: see `jsonLines`. */
export function entryText(content: EntryContent): Buffer {
  const hasLongLists = isLongList(content.events) && content.outcomes.length <= MAX_OUTCOMES_SEARCHED;
  return jsonLines(
    SECTIONS.map((section) => content[section]),
    hasLongLists,
  );
}

function lineOf(text: Buffer, section: keyof EntryContent): string {
  let start = 0;
  for (let skipped = 0; skipped < SECTIONS.indexOf(section); skipped++) start = text.indexOf("\n", start) + 1;
  const end = text.indexOf("\n", start);
  return text.toString("utf8", start, end < 0 ? text.length : end);
}

/** Events and outcomes are shared between readers, and must not be changed. The effect is the caller's own. */
export async function readEntry<Section extends keyof EntryContent>(
  services: Services,
  item: EntryItem,
  ...sections: Section[]
): Promise<Pick<EntryContent, Section>> {
  const cached = tailOf(services)?.resultsOf(item);
  if (cached && sections.every((section) => section in cached)) return cached as EntryContent;
  try {
    return sectionsOf(item, await readVerifiedBytes(services, item), sections);
  } catch (error) {
    throw reportDamage(services, error);
  }
}

function sectionsOf<Section extends keyof EntryContent>(
  item: EntryItem,
  data: Uint8Array,
  sections: Section[],
): Pick<EntryContent, Section> {
  let text: Buffer | undefined;
  const parse = (section: Section) => {
    text ??= inflateItem(item, data);
    return JSON.parse(lineOf(text, section));
  };
  const read = (section: Section) => (section === "events" ? cachedEvents(item, () => parse(section)) : parse(section));
  return Object.fromEntries(sections.map((section) => [section, read(section)])) as Pick<EntryContent, Section>;
}
