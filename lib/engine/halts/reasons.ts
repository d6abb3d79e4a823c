/** How a halt ends: after a display-only period, with auction collars, by its underwriter, or with no cross. */
export type HaltKind = "regular" | "pause" | "marketWide" | "firstPricing" | "noCross";

export interface HaltReason {
  readonly rule: string;
  readonly kind: HaltKind;
  /** Nasdaq's reason code while it is halted, and once quoting has resumed. */
  readonly code: string | null;
  readonly resumeCode: string | null;
}

function reason(rule: string, kind: HaltKind, code: string | null, resumeCode: string | null): HaltReason {
  return { rule, kind, code, resumeCode };
}

export const HALT_REASONS = {
  news: reason("4120(a)(1)", "regular", "T1", "T3"),
  newsReleased: reason("4120(a)(1)", "regular", "T2", "T3"),
  listingMarketHalt: reason("4120(a)(2)", "noCross", "T1", null),
  operational: reason("4120(a)(3)", "noCross", "O1", null),
  regulatory: reason("4120(a)(4)", "regular", "H11", "C11"),
  secSuspension: reason("4120(a)(4)", "regular", "H10", "C11"),
  informationRequested: reason("4120(a)(5)", "regular", "T12", "C3"),
  nonCompliance: reason("4120(a)(5)", "regular", "H4", "R4"),
  filingsNotCurrent: reason("4120(a)(5)", "regular", "H9", "R9"),
  corporateAction: reason("4120(a)(5)", "regular", "M1", "R2"),
  extraordinaryActivity: reason("4120(a)(6)", "regular", "T6", "R2"),
  ipo: reason("4120(a)(7)", "firstPricing", "IPO1", "IPOQ"),
  directListing: reason("4120(c)(9)", "firstPricing", "IPO1", "IPOQ"),
  indexWarrant: reason("4120(a)(8)", "noCross", "M2", null),
  indicativeValue: reason("4120(a)(9)", "regular", "T8", "R2"),
  netAssetValue: reason("4120(a)(10)", "regular", "T8", "R2"),
  priceMove: reason("4120(a)(11)", "regular", "T5", "T7"),
  volatility: reason("4120(a)(12)", "pause", "LUDP", "LUDP"),
  straddle: reason("4120(a)(12)(F)", "pause", "LUDS", "LUDS"),
  trackedSecurity: reason("4120(a)(13)", "noCross", "H11", null),
  marketWide1: reason("4121(b)(i)", "marketWide", "MWC1", "MWCQ"),
  marketWide2: reason("4121(b)(i)", "marketWide", "MWC2", "MWCQ"),
  marketWide3: reason("4121(b)(ii)", "noCross", "MWC3", null),
} as const;

const FREE_TEXT = reason("4120(a)", "regular", null, null);

/** A reason is a name above, one of Nasdaq's codes, or the operator's own words. */
export function haltReasonOf(text: string): HaltReason {
  return Object.entries(HALT_REASONS).find(([name, { code }]) => name === text || code === text)?.[1] ?? FREE_TEXT;
}
