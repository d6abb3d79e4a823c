import type { PostOnlyLocks } from "../crosses/deemed-prices.ts";
import type { HaltPeriod } from "../events.ts";
import type { Instant } from "../time.ts";
import type { Price } from "../units.ts";
import type { HaltKind } from "./reasons.ts";

/** Rules 4120(c)(10)(A) and 4121(d)(1). */
export interface Collars {
  readonly reference: Price;
  readonly lower: Price;
  readonly upper: Price;
}

/** Rule 4120(c)(8) and (9). */
export interface Offering {
  readonly price: Price | null;
  /** The underwriter or financial advisor. Without one, only the operator acts. */
  readonly underwriter: string | null;
  expectedPrice: Price | null;
}

export interface Halt {
  readonly reason: string;
  readonly kind: HaltKind;
  code: string | null;
  /** Null until quoting resumes. */
  period: HaltPeriod | null;
  /** When the current period is due to end. */
  resumesAt: Instant | null;
  extensions: number;
  /** Whether only the random delay of 2006 is left. */
  isReleasing: boolean;
  /** The last four reference prices of the display-only period, oldest first. */
  references: (Price | null)[];
  collars: Collars | null;
  offering: Offering | null;
  /** As they stood when trading stopped (Rules 4753(d) and 4763). */
  readonly locks: PostOnlyLocks;
  readonly nationalBid: Price | null;
}
