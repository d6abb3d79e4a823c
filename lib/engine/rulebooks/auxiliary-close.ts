import type { AuxiliaryTerms } from "../commands.ts";
import { type Nanos, SECOND } from "../time.ts";
import type { CutOffs, Rulebook } from "./rulebook.ts";

/** Rule 4754(b)(5): the rules of a day with auxiliary procedures. They can only bring a time forward. */
export function withAuxiliary(rules: Rulebook, terms: AuxiliaryTerms, close: Nanos): Rulebook {
  const timeToClose = (time: Nanos | undefined): Nanos => close - (time ?? close);
  const earlier = (own: CutOffs | undefined): CutOffs | undefined =>
    own && {
      ...own,
      entry: Math.max(own.entry, timeToClose(terms.entryUntil)),
      changes: Math.max(own.changes, timeToClose(terms.changesUntil)),
    };
  const { cutOffs, closing, crossThreshold } = rules;
  const [first] = closing.indicators;
  const lead =
    first && timeToClose(terms.indicatorFrom) > first.before
      ? [{ ...first, before: timeToClose(terms.indicatorFrom), setsReference: false }]
      : [];
  const every = terms.indicatorEverySeconds === undefined ? undefined : terms.indicatorEverySeconds * SECOND;
  return {
    ...rules,
    cutOffs: { ...cutOffs, MOC: earlier(cutOffs.MOC), LOC: earlier(cutOffs.LOC), IO: earlier(cutOffs.IO) },
    closing: {
      ...closing,
      indicators: [...lead, ...closing.indicators].map((stage) => ({ ...stage, every: every ?? stage.every })),
      threshold: { ...crossThreshold, percent: terms.thresholdPercent ?? crossThreshold.percent },
    },
  };
}
