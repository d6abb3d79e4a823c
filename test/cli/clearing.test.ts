import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { expect, it, onTestFinished, vi } from "vitest";
import { addClearing } from "../../lib/cli/clearing/commands.ts";
import { matchingOrders } from "../features/clearing/trades-and-reports.ts";
import { newFolder } from "../support/folder.ts";
import { LIST_ACME, venueInProcess } from "../support/venue.ts";

it("clears a trade from the command line", async () => {
  const venue = await venueInProcess({ start: "2026-03-02 10:00" });
  const keys = { operator: venue.keys.operator, ABCD: (await venue.newMember("ABCD")).key };
  await venue.run(LIST_ACME, ...matchingOrders("ABCD", "WXYZ", 100, "10.00", { symbol: "ACME" }));
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  async function clearing(who, ...words) {
    const program = new Command().exitOverride();
    addClearing(program);
    log.mockClear();
    await program.parseAsync(["clearing", ...words, "--url", venue.url, "--key", keys[who]], { from: "user" });
    return log.mock.calls.map(([line]) => line.replace(/ +/g, " "));
  }

  expect(await clearing("ABCD", "obligations")).toContain("ACME ABCD ABCD 2026-03-04 100 0 100 -1000.00");
  const amended = await clearing(
    "operator",
    "amend",
    "removed=0.002",
    "removed=0.1%",
    "2020=T+1",
    "--from",
    "2026-03-02",
  );
  expect(amended).toContain("removed 0.002 0.1");
  await expect(clearing("operator", "amend", "cheaper")).rejects.toThrow('"cheaper" is not a change');
  expect(await clearing("ABCD", "fees")).toContain("ABCD total 0.20");
  await clearing("operator", "disclose", "ACME", "1");
  expect(await clearing("ABCD", "trades")).toContain("ACME 10:00:00 1 ABCD buy 100 10.00 removed 0.20 WXYZ lockedIn");

  const path = join(newFolder(), "abcd.csv");
  await clearing("ABCD", "file", "-o", path);
  expect(readFileSync(path, "utf8")).toMatch(/^net,2026-03-02,ABCD,ABCD,ACME,2026-03-03,+100,0,100,-1000.00,/m);
});
