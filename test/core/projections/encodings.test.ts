import { deflateRawSync, inflateRawSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { deflateText, inflateText } from "../../../lib/core/projections/deflate.ts";
import { blockText, jsonOf, parseBlock, valueIn } from "../../../lib/core/projections/tree/block.ts";

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 60 });
const text = fc.string({ unit: "grapheme", maxLength: 400, size: "max" });

it("deflates so that zlib reads it, and reads what zlib deflates", () => {
  check(text, (original) => {
    const read = [inflateRawSync(deflateText(original)).toString(), inflateText(deflateText(original))];
    const ofZlib = [0, 1].map((level) => inflateText(deflateRawSync(original, { level })));
    expect([...read, ...ofZlib]).toEqual(Array(4).fill(original));
  });
});

it("writes a block as plain JSON, and reads it by lines or whole", () => {
  check(fc.array(fc.tuple(fc.string(), fc.jsonValue({ maxDepth: 2 }))), fc.string(), (given, after) => {
    const rows = JSON.parse(JSON.stringify(given));
    const written = blockText(after, rows.map(jsonOf));
    expect(JSON.parse(written)).toEqual({ after, rows });
    for (const block of [parseBlock(written, "~"), parseBlock(JSON.stringify({ after, rows }), "~")]) {
      expect([block.after, block.rows.map((row) => [row[0], valueIn(row)])]).toEqual([after, rows]);
      expect(blockText(after, block.rows.map(jsonOf))).toBe(written);
    }
  });
});
