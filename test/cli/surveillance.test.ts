import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { EXECUTABLE } from "../support/files.ts";
import { venueInProcess } from "../support/venue.ts";

const crossbook = (line, env = {}) =>
  promisify(execFile)(process.execPath, [EXECUTABLE, ...line.split(" ")], { env: { ...process.env, ...env } }).then(
    ({ stdout }) => stdout,
    ({ stderr }) => stderr,
  );

it("finds the alerts in a file", async () => {
  const printed = await crossbook("surveil examples/layering.jsonl --evidence --firm Acme=LAYR,BUYR");
  expect(printed).toMatch(/BUYR bought 400 shares at 20.03 from LAYR, of the same firm/);
  expect(printed).toMatch(/cancelled +LAYR layer3 +2,000/);
  expect(printed).toMatch(/events: 1 selfTrade, 1 layering\.\n$/);
});

it("prints a venue's alerts, their evidence and an order's trail", async () => {
  const venue = await venueInProcess();
  const operator = (line) => crossbook(line, { CROSSBOOK_URL: venue.url, CROSSBOOK_KEY: venue.keys.operator });
  await operator("send examples/layering.jsonl");
  expect(await operator("alerts --symbol abcd")).toMatch(/ABCD +1 +2026-03-02 10:01:06 +layering +LAYR/);
  expect(await operator("alert abcd 1")).toMatch(/buyer BUYR b1, seller LAYR wanted/);
  expect(await operator("trail abcd layer1 --mpid layr")).toMatch(/command +cancelAll +LAYR/);
});
