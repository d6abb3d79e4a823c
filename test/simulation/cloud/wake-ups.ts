import { createTimer } from "../../../lib/runtimes/handlers.ts";
import { InstancePool } from "./instance-pool.ts";
import { SECOND } from "./timeline.ts";

export const MAX_LATENESS_MILLIS = 30 * SECOND;

/** The wake-up queue, and the timers that it feeds. */
export class WakeUps {
  constructor(cloud) {
    this.cloud = cloud;
    this.timers = new InstancePool(cloud, "timer", createTimer);
  }

  accept(body, delaySeconds) {
    const { faults, random, timeline, losses } = this.cloud;
    if (!Number.isInteger(delaySeconds) || delaySeconds < 0 || delaySeconds > 900) {
      throw new RangeError(`A queue cannot delay by ${delaySeconds} seconds`);
    }
    if (faults.occurs("timerLost")) return void losses.add("wakeUp");
    const deliverAfter = (lateness) =>
      timeline.after(delaySeconds * SECOND + random.between(1, lateness), () => this.cloud.track(this.deliver(body)));
    deliverAfter(faults.occurs("timerLate") ? MAX_LATENESS_MILLIS : 50);
    if (faults.occurs("timerDoubled")) deliverAfter(random.pick([50, MAX_LATENESS_MILLIS]));
  }

  async deliver(body) {
    const event = { Records: [{ messageId: "wake-up", body, attributes: {} }] };
    while ((await this.timers.invoke(event))?.result.batchItemFailures.length !== 0) {
      await this.cloud.timeline.sleep(2 * SECOND);
    }
  }
}
