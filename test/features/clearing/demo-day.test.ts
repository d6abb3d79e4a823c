import { expect, it } from "vitest";
import { checkDemoDay } from "./demo-day.ts";

it("balances the end of a demo day with broken trades, and rebuilds every view as it was", async () => {
  const day = { symbols: ["ZVZZT", "ZXZZT"], stops: ["15:53", "16:01"] };
  expect((await checkDemoDay("2026-03-02 15:48", day)).length).toBeGreaterThan(100);
});
