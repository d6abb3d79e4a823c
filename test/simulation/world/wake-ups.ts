import { createTimer } from "../../../lib/runtimes/handlers.ts";
import { Fleet } from "./fleet.ts";
import { SECOND } from "./timeline.ts";

export const MOST_LATENESS_MILLIS = 30 * SECOND;

/** The wake-up queue, and the timers that it feeds. */
export class WakeUps {
  constructor(world) {
    this.world = world;
    this.timers = new Fleet(world, "timer", createTimer);
  }

  accept(body, delaySeconds) {
    const { faults, chance, timeline, losses } = this.world;
    if (!Number.isInteger(delaySeconds) || delaySeconds < 0 || delaySeconds > 900) {
      throw new RangeError(`A queue cannot delay by ${delaySeconds} seconds`);
    }
    if (faults.strikes("timerLost")) return void losses.add("wakeUp");
    const deliverAfter = (lateness) =>
      timeline.after(delaySeconds * SECOND + chance.between(1, lateness), () => this.world.begin(this.deliver(body)));
    deliverAfter(faults.strikes("timerLate") ? MOST_LATENESS_MILLIS : 50);
    if (faults.strikes("timerDoubled")) deliverAfter(chance.pick([50, MOST_LATENESS_MILLIS]));
  }

  async deliver(body) {
    const event = { Records: [{ messageId: "wake-up", body, attributes: {} }] };
    while ((await this.timers.invoke(event))?.result.batchItemFailures.length !== 0) {
      await this.world.timeline.sleep(2 * SECOND);
    }
  }
}
