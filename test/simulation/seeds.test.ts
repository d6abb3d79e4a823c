import { expect, test } from "vitest";
import { FAULT_KINDS } from "./cloud/faults.ts";
import { simulate } from "./simulate.ts";

/** In so many seeds, every kind of fault must occur. */
const SEEDS_WITH_EVERY_FAULT = 200;
const SEEDS_PER_REPORT = 250;
const NO_TIMEOUT = 0;

/** `SEEDS` is one seed, or a range such as `1-10000`. */
function seedsOf(setting) {
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(setting) ?? [];
  if (!(Number(first) <= Number(last))) throw new Error(`SEEDS is ${setting}, not a seed or a range such as 1-10000`);
  return Array.from({ length: last - first + 1 }, (_, index) => Number(first) + index);
}

const seeds = seedsOf(process.env.SEEDS ?? "1-40");
const report = (line) => process.stderr.write(`${line}\n`);

test(
  `nothing is lost, doubled or out of order in ${seeds.length} seeds`,
  async () => {
    const failing = [];
    const cpuBefore = process.cpuUsage();
    const counts = Object.fromEntries(FAULT_KINDS.map((kind) => [kind, 0]));
    for (const [index, seed] of seeds.entries()) {
      try {
        const { faults } = await simulate(seed);
        for (const [kind, count] of Object.entries(faults.counts)) counts[kind] += count;
      } catch (error) {
        if (seeds.length === 1) throw error;
        failing.push(seed);
        report(error.message);
      }
      if ((index + 1) % SEEDS_PER_REPORT === 0)
        report(`${index + 1} of ${seeds.length} seeds, ${failing.length} failing`);
    }
    const { user, system } = process.cpuUsage(cpuBefore);
    const cost = `${Math.round((user + system) / 1_000 / seeds.length)} ms of CPU a seed`;
    if (process.env.SEEDS)
      report(`${seeds.length} seeds, ${failing.length} failing, ${cost}. Faults: ${JSON.stringify(counts)}`);
    expect(failing, `The failing seeds: ${failing.join(", ")}`).toEqual([]);
    const missing = FAULT_KINDS.filter((kind) => counts[kind] === 0);
    if (seeds.length >= SEEDS_WITH_EVERY_FAULT) expect(missing, "Kinds of fault that never occurred").toEqual([]);
  },
  NO_TIMEOUT,
);
