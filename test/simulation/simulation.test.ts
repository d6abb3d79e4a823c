import { describe, expect, test } from "vitest";
import { simulate } from "./simulate.ts";

const seedsUpTo = (last) => Array.from({ length: last }, (_, index) => index + 1);

test("a seed repeats exactly, whatever has run before it", async () => {
  const digests = new Map();
  for (const seed of seedsUpTo(5)) digests.set(seed, (await simulate(seed)).digest());
  for (const seed of seedsUpTo(5).reverse()) expect((await simulate(seed)).digest()).toBe(digests.get(seed));
  expect(new Set(digests.values()).size).toBe(5);
});

test("a timer fires though a second matcher commits a repeat and crashes", async () => {
  await expect(simulate(4047)).resolves.toBeDefined();
});

describe.each([
  ["fence", /journal/],
  ["deduplication", /The requests in the journal/],
  ["gapRepair", /The views|A subscriber's|The displayed book/],
])("without %s", (disabledSafeguard, symptom) => {
  test("the simulation fails, and names the seed and how to run it again", async () => {
    for (const seed of seedsUpTo(50)) {
      const error = await simulate(seed, { disabledSafeguard }).then(
        () => undefined,
        (error) => error,
      );
      if (!symptom.test(error?.message)) continue;
      expect(error.message).toContain(`SEEDS=${seed} npx vitest run`);
      await simulate(seed);
      return;
    }
    expect.unreachable("No seed showed the damage");
  });

  test("it takes a fault to make it fail", async () => {
    for (const seed of seedsUpTo(2))
      await expect(simulate(seed, { disabledSafeguard, withoutFaults: true })).resolves.toBeDefined();
  });
});
