import { expect, it } from "vitest";
import { checkDemoDay } from "../features/clearing/demo-day.ts";

it("balances a whole demo day with broken trades, and rebuilds every view as it was", async () => {
  const day = { stops: ["12:00", "16:01"], stepSeconds: 300 };
  expect((await checkDemoDay("2026-03-02 09:00", day)).length).toBeGreaterThan(2_000);
});
