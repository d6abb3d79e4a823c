import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, it } from "vitest";
import { EXECUTABLE } from "../../support/files.ts";
import { LIST_ACME, venueInProcess } from "../../support/venue.ts";

it("excuses a market maker and suspends its firm from the command line", async () => {
  const venue = await venueInProcess({ start: "2026-03-02 10:00" });
  await venue.run(LIST_ACME);
  const maker = await venue.newMember("MAKR", "marketMaker");
  const crossbook = async (key, line) => {
    const words = [EXECUTABLE, ...line.split(" "), "--url", venue.url, "--key", key];
    return (await promisify(execFile)(process.execPath, words)).stdout;
  };
  const operator = (line) => crossbook(venue.keys.operator, line);
  await maker("POST", "/v1/quotes", { symbol: "ACME", bid: "9.90" });
  await venue.moveClock("10:05");

  expect(await crossbook(maker.key, "makers request-withdrawal acme --grounds equipment")).toMatch(/asks to withdraw/);
  expect(await operator("makers excuse acme --mpid makr")).toMatch(/excused +normal +equipment, through 2026-03-06/);
  expect(await operator("makers compliance acme --spells")).toMatch(/MAKR +10:00:00.000 +10:05:00.000 +missing/);
  expect(await operator("firms suspend makr unpaid fees")).toMatch(/MAKR +suspended: unpaid fees/);
});
