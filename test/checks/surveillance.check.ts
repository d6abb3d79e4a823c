import { expect, it } from "vitest";
import { ALERT_KINDS } from "../../lib/features/surveillance/alert.ts";
import { MarketWatch } from "../../lib/features/surveillance/market-watch.ts";
import { DEMO_SYMBOLS } from "../../lib/research/agents/symbols.ts";
import { demoEvents } from "../features/surveillance/demo-day.ts";

const seed = Number(process.env.SEED ?? 1);
const stepSeconds = Number(process.env.STEP_SECONDS ?? 60);

it("raises few alerts on an ordinary demo day, and prints how many", { timeout: 300_000 }, () => {
  const counts = { events: 0, trades: 0, ...Object.fromEntries(ALERT_KINDS.map((kind) => [kind, 0])) };
  for (const listing of DEMO_SYMBOLS) {
    const watch = new MarketWatch();
    for (const event of demoEvents(listing, { seed, stepSeconds })) {
      counts.events++;
      if (event.type === "trade") counts.trades++;
      for (const { kind } of watch.apply(event)) counts[kind]++;
    }
  }
  console.log(JSON.stringify({ seed, stepSeconds, ...counts }));
  expect(ALERT_KINDS.reduce((sum, kind) => sum + counts[kind], 0)).toBeLessThan(counts.trades / 100);
});
