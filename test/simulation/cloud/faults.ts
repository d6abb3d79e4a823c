/** Each fault occurs once in this many opportunities. */
const ODDS = {
  crashBeforeCall: 120,
  crashAfterCall: 120,
  throttled: 50,
  stalledCall: 80,
  writeReportedFailed: 30,
  writeRepeatedBySdk: 20,
  writeLandsLate: 40,
  unprocessedItems: 3,
  shortPage: 5,
  queryPassesEntry: 2,
  failureAmongChunks: 3,
  lateRedelivery: 12,
  twoMatchers: 5,
  otherProcess: 5,
  recordLate: 10,
  recordDoubled: 8,
  recordOutOfOrder: 8,
  recordExpired: 8,
  timerLate: 5,
  timerDoubled: 5,
  timerLost: 8,
  clockSkewed: 2,
  connectionLost: 40,
  engineThrows: 20,
};

/** Consequences of faults. They cannot be injected, but are counted when they are seen. */
const CONSEQUENCES = [
  "staleWarmBook",
  "fenceRefusal",
  "repeatedRequest",
  "halfWrittenSnapshot",
  "halfWrittenChunks",
  "recoveryFromSnapshot",
  "subscriberResumed",
];

export const FAULT_KINDS = [...Object.keys(ODDS), ...CONSEQUENCES];

/** A seed leaves out some kinds and favours others, as a fault that is always there can hide another. */
export class Faults {
  constructor(random, isDisabled) {
    this.random = random;
    this.isDisabled = isDisabled;
    this.counts = {};
    this.odds = new Map(Object.entries(ODDS).map(([kind, odds]) => [kind, odds * random.pick([Infinity, 1, 1, 0.7])]));
  }

  occurs(kind) {
    if (this.isDisabled || !this.random.oneIn(this.odds.get(kind))) return false;
    this.record(kind);
    return true;
  }

  record(kind) {
    this.counts[kind] = (this.counts[kind] ?? 0) + 1;
  }
}

export function failure(name) {
  return Object.assign(new Error(`Simulated ${name}`), { name });
}
