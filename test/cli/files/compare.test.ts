import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { crossbook, jsonLines } from "../../support/files.ts";

it("prints the table that the manual shows", async () => {
  const { status, stdout } = await crossbook(["compare", "examples/editions.jsonl", "--rulebooks", "2004,2020"]);
  expect(status).toBe(0);
  expect(readFileSync("docs/rules/editions.md", "utf8")).toContain(stdout);
});

it("reads any format, and answers in JSON", async () => {
  const file = gzipSync(readFileSync("examples/opening-cross.csv"));
  const { rulebooks, orders } = JSON.parse(
    (await crossbook(["compare", "-", "--rulebooks=2020,2003", "--json"], file)).stdout,
  );
  expect(rulebooks).toEqual(["2020", "2003"]);
  expect(orders.find(({ clientOrderId }) => clientOrderId === "b1").results[2003].rejected).toEqual(["order"]);
});

it("says how many rows it left out, and when there are none", async () => {
  expect((await crossbook(["compare", "examples/editions.jsonl", "--limit", "1"])).stdout).toContain("and 5 more");
  const book = jsonLines([{ type: "book", symbol: "ABCD" }]);
  expect((await crossbook(["compare", "-"], book)).stdout).toContain("No differences under 3 editions.");
});

it.each([
  ["2004,1999", '"1999" is not one of'],
  ["2020", "two editions or more"],
  ["2020,2006,2020", "each once"],
])("refuses --rulebooks %s", async (rulebooks, cause) => {
  const { status, stderr } = await crossbook(["compare", "examples/editions.jsonl", "--rulebooks", rulebooks]);
  expect([status, stderr]).toEqual([1, expect.stringContaining(cause)]);
});
