import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { unframe } from "../../../lib/formats/itch/framing.ts";
import { crossbook, emptyVenue, fileOf, jsonLines } from "../../support/files.ts";

const order = (n) => ({
  type: "order",
  at: `10:${String(Math.floor(n / 60)).padStart(2, "0")}:${String(n % 60).padStart(2, "0")}`,
  symbol: n % 10 === 0 ? "XYZ" : "ABC",
  mpid: "AAAA",
  clientOrderId: `${n}`,
  side: n % 3 === 0 ? "sell" : "buy",
  quantity: 100,
  price: `10.0${n % 7}`,
});
const listings = ["ABC", "XYZ"].map((symbol) => ({ type: "list", at: "10:00", symbol, previousClose: "10.00" }));
const DAY = jsonLines([...listings, ...Array.from({ length: 600 }, (_, n) => order(n + 1))]);

it("exports a running venue's day as it exports the same file's run", async () => {
  const { venue, options } = await emptyVenue("manual", "2026-03-02 10:00");
  const path = fileOf("day.jsonl", DAY);
  await crossbook(["send", path, ...options]);
  expect((await crossbook(["export", "itch", "--out", `${path}.venue`, ...options])).stderr).toMatch(/^Wrote/);
  await crossbook(["run", path, "--export", "itch", "--out", `${path}.run`]);
  expect(readFileSync(`${path}.venue`).equals(readFileSync(`${path}.run`))).toBe(true);

  const keyless = (format) => crossbook(["export", format, "--out", "-", "--url", venue.url, "--symbols", "xyz"]);
  expect((await keyless("itch")).stderr).toMatch(/needs the operator's key/);
  const { stdout } = await keyless("csv");
  expect(stdout).toMatch(/,XYZ,\d+,trade,/);
  expect(stdout).not.toMatch(/AAAA|ABC/);
});

it("gives the decline levels of a file's index", async () => {
  const index = { type: "index", previousClose: "5000", value: "4600" };
  const path = fileOf("day.jsonl", jsonLines([...listings, index, index]));
  await crossbook(["run", path, "--export", "itch", "--out", `${path}.itch`]);
  const messages = (await unframe([readFileSync(`${path}.itch`)]).next()).value;
  expect(messages.filter(({ type }) => "VW".includes(type))).toMatchObject([{ level1: 4650e8 }, { level: "1" }]);
});

it("does not overwrite the file that it reads", async () => {
  const path = fileOf("day.jsonl", DAY);
  expect((await crossbook(["run", path, "--export", "csv", "--out", path])).stderr).toMatch(/would overwrite/);
  expect(readFileSync(path, "utf8")).toBe(DAY);
});
