// Runs the real handlers against a simulated cloud that injects faults, and checks the results. A seed replays exactly.

import "./mocks.ts";
import { RecentRequests } from "../../lib/core/journal/recent-requests.ts";
import { SCHEDULES } from "../../lib/core/timers/boundaries.ts";
import { parseVenueConfig } from "../../lib/core/venue/config.ts";
import { newKey } from "../../lib/core/venue/keys.ts";
import { setUpVenue } from "../../lib/core/venue/setup.ts";
import { Engine } from "../../lib/engine/index.ts";
import { timeOfDay } from "../../lib/engine/time.ts";
import { toEpochMillis } from "../../lib/protocol/eastern.ts";
import { createSession, createSocket } from "../../lib/runtimes/handlers.ts";
import { checkBus, checkJournal, checkProjector, checkSubscribers, checkTimers, checkViews } from "./checks.ts";
import { SimulatedCloud } from "./cloud/cloud.ts";
import { InstancePool } from "./cloud/instance-pool.ts";
import { SeededRandom } from "./cloud/random.ts";
import { MINUTE, SECOND } from "./cloud/timeline.ts";
import { MAX_LATENESS_MILLIS } from "./cloud/wake-ups.ts";
import { withMocks } from "./mocks.ts";
import { referenceRun } from "./reference-run.ts";
import { Subscriber } from "./subscriber.ts";
import { apiPool, ask, trade } from "./trader.ts";
import { isPoison, MEMBERS, SYMBOLS, startOf, Workload } from "./workload.ts";

const REQUESTS_PER_MEMBER = 6;
const TRADING_MILLIS = 4 * SECOND;
const TIMER_GRACE_MILLIS = MAX_LATENESS_MILLIS + 10 * SECOND;

const { apply } = Engine.prototype;

/** The worst moment to throw: when the command has done all its work. */
function applyOrThrow(command) {
  const events = apply.call(this, command);
  if (isPoison(command)) throw new Error("Simulated defect of the engine");
  return events;
}

/**
 * Runs one seed, and throws if a guarantee is broken. `disabledSafeguard` is `fence` (the journal's conditional write),
 * `deduplication` or `gapRepair`.
 */
export async function simulate(seed, { disabledSafeguard, withoutFaults = false } = {}) {
  const random = new SeededRandom(seed);
  const start = startOf(random);
  const cloud = new SimulatedCloud(random, toEpochMillis(start), disabledSafeguard);
  const replacements = [[Engine.prototype, "apply", applyOrThrow]];
  if (disabledSafeguard === "deduplication") replacements.push([RecentRequests.prototype, "find", () => undefined]);
  try {
    await withMocks(cloud, replacements, () => new Scenario(cloud, start).run(withoutFaults));
  } catch (cause) {
    const rerun = `SEEDS=${seed} npx vitest run test/simulation/seeds.test.ts`;
    throw new Error(`Seed ${seed} fails. ${cause.message}\nRun it again with: ${rerun}`, { cause });
  }
  return cloud;
}

class Scenario {
  constructor(cloud, start) {
    this.cloud = cloud;
    this.start = start;
    this.api = apiPool(cloud);
    this.session = new InstancePool(cloud, "session", createSession);
    this.acknowledged = [];
    this.subscribers = [];
  }

  async run(withoutFaults) {
    const { cloud } = this;
    const key = newKey();
    await cloud.run((services) => setUpVenue(services, parseVenueConfig({ symbols: SYMBOLS }), key));
    cloud.faults.isDisabled = withoutFaults;
    this.scheduleTrading();
    this.scheduleSubscribers(key);
    this.scheduleBoundary();
    await cloud.runUntilIdle();

    cloud.faults.isDisabled = true;
    for (const subscriber of this.subscribers) subscriber.expireConnection();
    await cloud.run((services) => services.sleep(2 * MINUTE));
    await this.checkBeforeBoundary();
    await this.recoverAtBoundary();
    await this.checkConsumers();
  }

  at(millis, work) {
    this.cloud.track(this.cloud.timeline.sleep(millis).then(work));
  }

  scheduleTrading() {
    const { cloud, api, acknowledged } = this;
    for (const mpid of MEMBERS) {
      const workload = new Workload(cloud, mpid, this.start);
      for (let count = 0; count < REQUESTS_PER_MEMBER; count++) {
        // Requests come in bursts, so that batches form and meet.
        const millis = SECOND * cloud.random.between(0, TRADING_MILLIS / SECOND) + cloud.random.between(0, 100);
        this.at(millis, () => trade(cloud, api, workload.next(), acknowledged));
      }
    }
  }

  scheduleSubscribers(key) {
    const { cloud } = this;
    const { random } = cloud;
    const sockets = new InstancePool(cloud, "socket", createSocket);
    const subscriptions = [
      { channel: "executions", symbol: SYMBOLS[0], mpid: random.pick(MEMBERS), after: 0 },
      { channel: "trades", symbol: random.pick(SYMBOLS), after: 0 },
      { channel: random.pick(["depth", "orders", "level1"]), symbol: random.pick(SYMBOLS) },
    ];
    this.subscribers = subscriptions.map((subscription) => new Subscriber(cloud, sockets, key, subscription));
    for (const subscriber of this.subscribers) this.at(random.between(0, TRADING_MILLIS), () => subscriber.connect());
  }

  scheduleBoundary() {
    for (const [boundary, { hour, minute }] of Object.entries(SCHEDULES)) {
      const due = toEpochMillis({ ...this.start, nanos: timeOfDay(hour, minute, 0) }) - this.cloud.timeline.now;
      if (due > 0 && due < MINUTE) this.at(due, () => this.session.invoke({ boundary }));
    }
  }

  /** For each symbol, `check` gets a new process and the reference run. */
  async inspect(check) {
    const { cloud } = this;
    for (let known = -1; known !== cloud.queue.accepted.length; ) {
      known = cloud.queue.accepted.length;
      const runs = SYMBOLS.map((symbol) => referenceRun(symbol, cloud.queue.accepted));
      const outcomes = await cloud.run((services) => Promise.allSettled(runs.map((run) => check(services, run))));
      const failure = outcomes.find(({ status }) => status === "rejected");
      // A timer that fell due meanwhile has moved the journal on, and the check is made again.
      if (failure && known === cloud.queue.accepted.length) throw failure.reason;
    }
  }

  /** Unless a wake-up or a record is gone for good, retries alone must have brought everything to its end. */
  checkBeforeBoundary() {
    const { losses } = this.cloud;
    return this.inspect(async (services, reference) => {
      await checkJournal(services, reference, this.acknowledged);
      if (!losses.has("wakeUp")) await checkTimers(services, reference, TIMER_GRACE_MILLIS);
      if (losses.has("record")) return;
      await checkProjector(services, reference);
      checkSubscribers(this.subscribers, reference);
    });
  }

  /**
   * A boundary's tick must make up for everything that was lost. The bus may also need a status event, hence the halts.
   */
  async recoverAtBoundary() {
    const { cloud } = this;
    await cloud.run(() => this.session.invoke({ boundary: "systemClose" }));
    await cloud.run((services) => services.sleep(TIMER_GRACE_MILLIS));
    await this.inspect(async (services, reference) => {
      await checkTimers(services, reference, TIMER_GRACE_MILLIS);
      await checkProjector(services, reference);
      checkSubscribers(this.subscribers, reference);
    });
    const halt = (services, symbol) => ask(services, { symbol, commands: [{ type: "halt" }] });
    await cloud.run((services) => Promise.all(SYMBOLS.map((symbol) => halt(services, symbol))));
  }

  checkConsumers() {
    const warm = this.api.idle.filter(({ process }) => !process.hasCrashed).map(({ process }) => process.services);
    return this.inspect(async (services, reference) => {
      await checkViews([services, ...warm.slice(-2)], reference);
      checkSubscribers(this.subscribers, reference);
      checkBus(this.cloud.bus, reference);
    });
  }
}
