import { MAX_SHARES, type Shares } from "./units.ts";

export { type DepthLevel, DisplayedBook, type DisplayedPiece, type Reduction } from "./book/displayed-book.ts";
export * from "./commands.ts";
export { Engine, type OpenOrder } from "./engine.ts";
export * from "./events.ts";
export { HALT_REASONS, type HaltReason } from "./halts/reasons.ts";
export { phaseAt } from "./listing.ts";
export { applyChanges, type EngineState, type StateChange } from "./state/records.ts";
export * from "./time.ts";
export * from "./units.ts";

/** Another name for `MAX_SHARES`, which released programs use. */
export const MOST_SHARES: Shares = MAX_SHARES;
