// Builds the reason, rule and message that explain a rejection, a repricing or a cancellation.

import type { Cause } from "./events.ts";

/** The message ends with the paragraph, so that it can be shown alone. */
export function because(reason: string, rule: string | null, sentence: string): Cause {
  return { reason, rule, message: rule === null ? sentence : `${sentence} (${rule})` };
}

/** Pairs of a 2020 paragraph, or the start of one, and what stands for it in another edition. The first match holds. */
export type Citations = readonly (readonly [of2020: string, own: string])[];

/** The cause's message without its paragraph. */
export function sentenceOf({ message, rule }: Cause): string {
  return rule === null ? message : message.slice(0, -` (${rule})`.length);
}

export function cited(cause: Cause, citations: Citations): Cause {
  const { reason, rule } = cause;
  const own = citations.find(([start]) => rule?.startsWith(start))?.[1];
  return own === undefined ? cause : because(reason, own, sentenceOf(cause));
}
