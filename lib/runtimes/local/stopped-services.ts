import { setTimeout as sleep } from "node:timers/promises";
import type { Services } from "../../core/services.ts";
import type { Store } from "../../core/store/store.ts";

/** For work on the tables of a local venue that is not running. */
export function stoppedServices(store: Store, logger: Services["logger"]): Services {
  const refuse = () => Promise.reject(new Error("A stopped venue sends nothing"));
  // A local venue renews its wake-ups and the polling of its links at each start.
  const leaveToNextStart = async () => {};
  return {
    store,
    enqueue: refuse,
    putEvents: refuse,
    post: refuse,
    disconnect: refuse,
    wakeUp: leaveToNextStart,
    queueOutbound: leaveToNextStart,
    epochMillis: () => Date.now(),
    sleep: (millis) => sleep(millis),
    nextWrite: (_symbol, millis) => sleep(millis),
    logger,
    count() {},
  };
}
