import type { EngineCommand, EngineEvent, EngineState, StateChange } from "../../engine/index.ts";
import { isLong, jsonLines } from "../platform/json-bytes.ts";
import type { Services } from "../services.ts";
import { reportDamage } from "./damage.ts";
import type { EntryItem } from "./layout.ts";
import { checkedBytes, inflated } from "./packing.ts";
import { sharedEvents } from "./shared-events.ts";
import { tailOf } from "./tail.ts";

/** One command as it ran. Its events follow those of the step before: first the `timed`, then its `own`. */
export interface Step {
  readonly command: EngineCommand;
  readonly timed: number;
  readonly own: number;
  /** The matcher added it: the listing of a symbol at its first use. */
  readonly implied?: true;
  /** The engine threw, and the command was refused. */
  readonly failed?: true;
}

/** What the journal knows of a request: digests of its id and of its commands, and the entry of each part. */
export interface RequestRecord {
  readonly key: string;
  readonly fingerprint: string;
  /** A part below this one is a repeat. */
  readonly nextPart: number;
  /** The entry of each part that has run, as the position before it: `[number, lastSeq]`. */
  readonly parts: readonly (readonly [number, number])[];
}

/** What became of one message from the queue. */
export type Outcome =
  | { readonly kind: "ran"; readonly ticket: string; readonly request?: RequestRecord; readonly steps: Step[] }
  | { readonly kind: "repeated"; readonly ticket: string; readonly request: RequestRecord }
  | { readonly kind: "unreadable"; readonly body: string; readonly cause: string };

export function stepsOf(outcomes: readonly Outcome[]): Step[] {
  return outcomes.flatMap((outcome) => (outcome.kind === "ran" ? outcome.steps : []));
}

/** All that recovery needs of an entry. */
export interface Effect {
  /** In a symbol's first entry: the state that the changes start from. */
  readonly base?: EngineState;
  readonly changes: readonly StateChange[];
  readonly requests: readonly RequestRecord[];
}

export interface EntryContent {
  readonly outcomes: readonly Outcome[];
  readonly events: readonly EngineEvent[];
  readonly effect: Effect;
}

/** A line of JSON for each section, so that a reader parses only the sections that it wants. */
const SECTIONS = ["outcomes", "events", "effect"] as const;
/** Looking through more for long lists would cost more than it saves. */
const MAX_OUTCOMES_SEARCHED = 10;

/** It must be packed at once: see `jsonLines`. */
export function entryText(content: EntryContent): Buffer {
  const hasLongLists = isLong(content.events) && content.outcomes.length <= MAX_OUTCOMES_SEARCHED;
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
  const results = tailOf(services)?.resultsOf(item);
  if (results && sections.every((section) => section in results)) return results as EntryContent;
  try {
    return sectionsOf(item, await checkedBytes(services, item), sections);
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
    text ??= inflated(item, data);
    return JSON.parse(lineOf(text, section));
  };
  const read = (section: Section) => (section === "events" ? sharedEvents(item, () => parse(section)) : parse(section));
  return Object.fromEntries(sections.map((section) => [section, read(section)])) as Pick<EntryContent, Section>;
}
