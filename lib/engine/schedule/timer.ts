import type { Market } from "../market.ts";
import type { Instant } from "../time.ts";

/** Something that happens at a time. That time follows from the market's state, so no timer is ever stored. */
export interface Timer {
  /** When it is next due, strictly after `market.now`. */
  due(market: Market): Instant | null;
  /**
   * An earlier timer of the same instant may have changed the market since `due` was asked. `isRepeat`: all that has
   * happened since this timer last fired is the one event that it announced then.
   */
  fire(market: Market, isRepeat?: boolean): void;
}
