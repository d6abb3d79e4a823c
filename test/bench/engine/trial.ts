import { Engine } from "crossbook/engine";
import { randomOf } from "../../engine/support/flow.ts";
import { IMPLEMENTATIONS, MONDAY } from "./implementations.ts";
import { realHours } from "./real-hour.ts";
import { latencies, runOnce } from "./timing.ts";
import { ENTER, SHAPES, START_PRICE, workload } from "./workloads.ts";

// One measurement in a process of its own. It prints its result as JSON.

const LENGTH = 2_000_000;
const PEER_MILLIS = 15_000;
const HOUR = 36e11;

async function loadWorkload(name) {
  if (name === "AAPL") return [await realHours(LENGTH), { previousClose: 5_857_400 }];
  return [workload(SHAPES[name], LENGTH), { protections: name !== "crash" }];
}

async function throughput(implementation, name) {
  const [messages, terms] = await loadWorkload(name);
  return runOnce(implementation, messages, { ...terms, maxMillis: PEER_MILLIS });
}

async function latency(implementation, name) {
  const [messages, terms] = await loadWorkload(name);
  latencies(implementation, messages, terms);
  return latencies(implementation, messages, terms);
}

/** The messages that fill the book are not timed. */
function depth(orders) {
  const resting = Number(orders);
  const skipped = 2 * resting;
  const messages = workload({ ...SHAPES.normal, steps: 0, resting }, skipped + LENGTH / 2);
  return { cost: 1e9 / runOnce("crossbook", messages, { skipped }).perSecond };
}

function memory(orders) {
  const used = () => {
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers;
  };
  const before = used();
  const { prepare, apply } = IMPLEMENTATIONS.crossbook(() => {});
  const rest = (id) => apply(prepare(ENTER, id, id % 2, START_PRICE + (id % 2 ? -100 : 100) * (1 + (id % 150)), 100));
  for (let id = 1; id <= Number(orders); id++) rest(id);
  const bytes = (used() - before) / Number(orders);
  // The book must outlive the count.
  rest(0);
  return { bytes };
}

/** LOO orders on 200 prices, about half of which execute. The last indicator goes out before the clock starts. */
function cross(orders) {
  const { below, chance } = randomOf(1);
  const engine = new Engine("ABCD");
  const at = { day: MONDAY, nanos: 9 * HOUR };
  engine.apply({ type: "list", at, previousClose: START_PRICE });
  for (let id = 0; id < Number(orders); id++) {
    const terms = { side: chance(50) ? "buy" : "sell", quantity: 100, price: START_PRICE + 100 * (below(200) - 100) };
    engine.apply({ type: "order", at, mpid: "MBRA", clientOrderId: String(id), orderType: "LOO", ...terms });
  }
  engine.apply({ type: "tick", at: { day: MONDAY, nanos: 9.5 * HOUR - 1 } });
  globalThis.gc();
  const start = performance.now();
  const events = engine.apply({ type: "tick", at: { day: MONDAY, nanos: 9.5 * HOUR } });
  const cost = performance.now() - start;
  if (!events.some(({ type }) => type === "cross")) throw new Error("The opening cross did not run");
  return { cost };
}

const [name, ...args] = process.argv.slice(2);
console.log(JSON.stringify(await { throughput, latency, depth, memory, cross }[name](...args)));
