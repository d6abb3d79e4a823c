import fc from "fast-check";
import { expect, it } from "vitest";
import { jsonLines } from "../../../lib/core/platform/json-bytes.ts";

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 60 });

it("writes the JSON that JSON.stringify does, with long lists in slices", () => {
  check(fc.jsonValue({ maxDepth: 2 }), fc.constantFrom(0, 100, 101, 200, 333), (value, length) => {
    const list = Array.from({ length }, (_, n) => (n === 7 ? undefined : { n, value, text: 'é"\n😀' }));
    const values = [list, { left: undefined, short: [undefined, value], deep: [{ list }] }, value];
    for (const inSlices of [true, false]) {
      expect(jsonLines(values, inSlices).toString()).toBe(values.map((each) => JSON.stringify(each)).join("\n"));
    }
  });
});
