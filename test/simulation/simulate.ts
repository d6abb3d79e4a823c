import "./seams.ts";
import { RecentRequests } from "../../lib/core/journal/recent-requests.ts";
import { SCHEDULES } from "../../lib/core/timers/boundaries.ts";
import { parseVenueConfig } from "../../lib/core/venue/config.ts";
import { newKey } from "../../lib/core/venue/keys.ts";
import { setUpVenue } from "../../lib/core/venue/setup.ts";
import { Engine } from "../../lib/engine/index.ts";
import { timeOfDay } from "../../lib/engine/time.ts";
import { toEpochMillis } from "../../lib/protocol/eastern.ts";
import { createSession, createSocket } from "../../lib/runtimes/handlers.ts";
import { faultlessRun } from "./faultless.ts";
import { within } from "./seams.ts";
import { Subscriber } from "./subscriber.ts";
import { apiFleet, ask, trade } from "./trader.ts";
import { checkBus, checkJournal, checkProjector, checkSubscribers, checkTimers, checkViews } from "./verdict.ts";
import { isPoison, MEMBERS, SYMBOLS, startOf, Workload } from "./workload.ts";
import { Chance } from "./world/chance.ts";
import { Fleet } from "./world/fleet.ts";
import { MINUTE, SECOND } from "./world/timeline.ts";
import { MOST_LATENESS_MILLIS } from "./world/wake-ups.ts";
import { World } from "./world/world.ts";

const REQUESTS_A_MEMBER = 6;
const TRADING_MILLIS = 4 * SECOND;
const TIMER_GRACE_MILLIS = MOST_LATENESS_MILLIS + 10 * SECOND;

const { apply } = Engine.prototype;

/** The worst moment to throw: when the command has done all its work. */
function applyOrThrow(command) {
  const events = apply.call(this, command);
  if (isPoison(command)) throw new Error("Simulated defect of the engine");
  return events;
}

/**
 * Runs one seed, and throws if a promise is broken. `sabotage` takes away a safeguard: `fence`, `deduplication` or
 * `gapRepair`.
 */
export async function simulate(seed, { sabotage, isCalm = false } = {}) {
  const chance = new Chance(seed);
  const start = startOf(chance);
  const world = new World(chance, toEpochMillis(start), sabotage);
  const replacements = [[Engine.prototype, "apply", applyOrThrow]];
  if (sabotage === "deduplication") replacements.push([RecentRequests.prototype, "find", () => undefined]);
  try {
    await within(world, replacements, () => new Run(world, start).play(isCalm));
  } catch (cause) {
    const rerun = `SEEDS=${seed} npx vitest run test/simulation/seeds.test.ts`;
    throw new Error(`Seed ${seed} fails. ${cause.message}\nRun it again with: ${rerun}`, { cause });
  }
  return world;
}

class Run {
  constructor(world, start) {
    this.world = world;
    this.start = start;
    this.api = apiFleet(world);
    this.session = new Fleet(world, "session", createSession);
    this.acknowledged = [];
    this.subscribers = [];
  }

  async play(isCalm) {
    const { world } = this;
    const key = newKey();
    await world.run((services) => setUpVenue(services, parseVenueConfig({ symbols: SYMBOLS }), key));
    world.faults.isCalm = isCalm;
    this.scheduleTrading();
    this.scheduleSubscribers(key);
    this.scheduleBoundary();
    await world.comeToRest();

    world.faults.isCalm = true;
    for (const subscriber of this.subscribers) subscriber.outliveConnection();
    await world.run((services) => services.sleep(2 * MINUTE));
    await this.checkUnaided();
    await this.heal();
    await this.checkConsumers();
  }

  at(millis, work) {
    this.world.begin(this.world.timeline.sleep(millis).then(work));
  }

  scheduleTrading() {
    const { world, api, acknowledged } = this;
    for (const mpid of MEMBERS) {
      const workload = new Workload(world, mpid, this.start);
      for (let count = 0; count < REQUESTS_A_MEMBER; count++) {
        // Requests come in bursts, so that batches form and meet.
        const millis = SECOND * world.chance.between(0, TRADING_MILLIS / SECOND) + world.chance.between(0, 100);
        this.at(millis, () => trade(world, api, workload.next(), acknowledged));
      }
    }
  }

  scheduleSubscribers(key) {
    const { world } = this;
    const { chance } = world;
    const sockets = new Fleet(world, "socket", createSocket);
    const subscriptions = [
      { channel: "executions", symbol: SYMBOLS[0], mpid: chance.pick(MEMBERS), after: 0 },
      { channel: "trades", symbol: chance.pick(SYMBOLS), after: 0 },
      { channel: chance.pick(["depth", "orders", "level1"]), symbol: chance.pick(SYMBOLS) },
    ];
    this.subscribers = subscriptions.map((subscription) => new Subscriber(world, sockets, key, subscription));
    for (const subscriber of this.subscribers) this.at(chance.between(0, TRADING_MILLIS), () => subscriber.connect());
  }

  scheduleBoundary() {
    for (const [boundary, { hour, minute }] of Object.entries(SCHEDULES)) {
      const due = toEpochMillis({ ...this.start, nanos: timeOfDay(hour, minute, 0) }) - this.world.timeline.now;
      if (due > 0 && due < MINUTE) this.at(due, () => this.session.invoke({ boundary }));
    }
  }

  /** For each symbol, `check` gets a new process and the faultless run. */
  async inspect(check) {
    const { world } = this;
    for (let known = -1; known !== world.queue.accepted.length; ) {
      known = world.queue.accepted.length;
      const runs = SYMBOLS.map((symbol) => faultlessRun(symbol, world.queue.accepted));
      const outcomes = await world.run((services) => Promise.allSettled(runs.map((run) => check(services, run))));
      const failure = outcomes.find(({ status }) => status === "rejected");
      // A timer that fell due meanwhile has moved the journal on, and the check is made again.
      if (failure && known === world.queue.accepted.length) throw failure.reason;
    }
  }

  /** Unless a wake-up or a record is gone for good, retries alone must have brought everything to its end. */
  checkUnaided() {
    const { losses } = this.world;
    return this.inspect(async (services, faultless) => {
      await checkJournal(services, faultless, this.acknowledged);
      if (!losses.has("wakeUp")) await checkTimers(services, faultless, TIMER_GRACE_MILLIS);
      if (losses.has("record")) return;
      await checkProjector(services, faultless);
      checkSubscribers(this.subscribers, faultless);
    });
  }

  /** A boundary's tick must make up for all that was lost. The bus may need the change of status that comes with it. */
  async heal() {
    const { world } = this;
    await world.run(() => this.session.invoke({ boundary: "systemClose" }));
    await world.run((services) => services.sleep(TIMER_GRACE_MILLIS));
    await this.inspect(async (services, faultless) => {
      await checkTimers(services, faultless, TIMER_GRACE_MILLIS);
      await checkProjector(services, faultless);
      checkSubscribers(this.subscribers, faultless);
    });
    const halt = (services, symbol) => ask(services, { symbol, commands: [{ type: "halt" }] });
    await world.run((services) => Promise.all(SYMBOLS.map((symbol) => halt(services, symbol))));
  }

  checkConsumers() {
    const warm = this.api.idle.filter(({ process }) => !process.isDead).map(({ process }) => process.services);
    return this.inspect(async (services, faultless) => {
      await checkViews([services, ...warm.slice(-2)], faultless);
      checkSubscribers(this.subscribers, faultless);
      checkBus(this.world.bus, faultless);
    });
  }
}
