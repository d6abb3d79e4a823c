import { byTime } from "../book/book.ts";
import { because } from "../cause.ts";
import { executeCross } from "../crosses/execution.ts";
import { explainCross } from "../crosses/explanation.ts";
import { haltCrossOf, hasOrderImbalance, isPausedIntoClose } from "../crosses/halt-cross.ts";
import { cancel } from "../orders/cancellation.ts";
import { hoursToday } from "../schedule/hours.ts";
import { announceStatus } from "../schedule/status.ts";
import type { Timer } from "../schedule/timer.ts";
import { endMarketHours } from "../schedule/trading-day.ts";
import { after, HOUR, MINUTE } from "../time.ts";

const CROSS_ABANDONED = because(
  "noClosingCross",
  "4754(b)(6)(A)(iii)",
  "cancelled, as the imbalance outlasted the LULD closing cross",
);

/** Rule 4754(b)(6). Market hours last until it is over, so that the orders for them still stand. */
export const luldClosingCross: Timer = {
  due: (market) => (market.state.halt?.kind === "pause" ? market.state.halt.resumesAt : null),
  fire(market) {
    const { state, now } = market;
    const { halt } = state;
    if (halt === null || !isPausedIntoClose(market)) return;
    const cross = haltCrossOf(market, halt);
    const { close, end } = hoursToday(market);
    const isBlocked = Boolean(cross.chosen?.executed) && hasOrderImbalance(market, halt, cross);
    if (isBlocked && now.nanos + MINUTE <= Math.min(close + HOUR, end - 1)) {
      halt.period = "extended";
      halt.resumesAt = after(now, MINUTE);
      announceStatus(market);
      return;
    }
    let price = null;
    if (isBlocked) {
      const expiring = market.orders.all().filter(({ timeInForce }) => !timeInForce.endsWith("GTC"));
      for (const order of expiring.sort(byTime)) cancel(market, order, CROSS_ABANDONED);
    } else if (cross.chosen?.executed && state.today.contingency === null) {
      explainCross(market, "close", cross.curves, cross.search);
      price = executeCross(market, "close", cross.interest, cross.chosen, { imbalanceOnlyAtCrossPrice: true });
    }
    // Rule 4754(b)(4)(A)(iii): a product that was paused at the close has no time-weighted midpoint.
    Object.assign(state.today.midpoints, { sum: 0, count: 0 });
    state.halt = null;
    endMarketHours(market, price);
  },
};
