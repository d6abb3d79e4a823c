import { expect, it } from "vitest";
import { SECOND } from "../../../lib/engine/time.ts";
import { formatPrice } from "../../../lib/engine/units.ts";
import { readBars } from "../../../lib/features/market-data/queries/read-bars.ts";
import { BAR_WIDTHS } from "../../../lib/features/market-data/views/bar.ts";
import { MARKET_HISTORY } from "../../../lib/features/market-data/views/rows.ts";
import { restateBars, totalsAt } from "../../../lib/features/market-data/views/stored-bars.ts";
import { averagePrice, formatAmount, sumOf } from "../../../lib/protocol/amounts.ts";
import { formatInstant } from "../../../lib/protocol/eastern.ts";
import { at, MONDAY, order, usePipeline } from "../../support/pipeline.ts";
import { cold, orderFlow, project } from "../../support/streams.ts";

const pipeline = usePipeline();
const total = (trades, of) => trades.reduce((sum, trade) => sum + of(trade), 0);
const allTrades = async () => (await pipeline.events()).filter(({ type }) => type === "trade");

it("builds bars of any interval that match the trades, from stored rows and the journal's tail", async () => {
  const flow = orderFlow(600).map((command, index) => ({ ...command, at: at(10, 0, index * 0.75) }));
  for (let from = 0; from < flow.length; from += 100) {
    await project(pipeline.services);
    await pipeline.ask(flow.slice(from, from + 100));
  }
  const trades = await allTrades();
  expect(trades.length).toBeGreaterThan(100);
  for (const interval of [1, 7, 15, 120, 3600].map((seconds) => seconds * SECOND)) {
    const startOf = (trade) => trade.at.nanos - (trade.at.nanos % interval);
    const expected = [...new Set(trades.map(startOf))].map((nanos) => {
      const within = trades.filter((trade) => startOf(trade) === nanos);
      const prices = within.map(({ price }) => price);
      const volume = total(within, ({ quantity }) => quantity);
      const average = Math.round(total(within, ({ price, quantity }) => price * quantity) / volume);
      const [open, high, low, close, vwap] = [
        prices[0],
        Math.max(...prices),
        Math.min(...prices),
        prices.at(-1),
        average,
      ].map(formatPrice);
      return {
        time: formatInstant({ day: MONDAY, nanos }),
        open,
        high,
        low,
        close,
        volume,
        vwap,
        trades: within.length,
      };
    });
    const bars = await readBars(cold(pipeline.services), "AAPL", { day: MONDAY, interval, limit: 1000 });
    expect(bars).toEqual({ items: expected, next: null });
  }
});

it("removes a trade from the stored bars, and recomputes their high", async () => {
  const pair = (price, index) => ["buy", "sell"].map((side) => order(`${side}${index}`, side, { price }));
  await pipeline.ask([100_000, 104_000, ...Array(20).fill(101_000)].flatMap(pair));
  await project(pipeline.services);
  await pipeline.ask(pair(102_000, "last"));
  await MARKET_HISTORY.read(pipeline.services, "AAPL", async (tree) => {
    await restateBars(tree, at(10), ({ tradeId }) => tradeId !== 2);
    for (const width of BAR_WIDTHS) {
      expect(await totalsAt(tree, at(10), width)).toMatchObject({
        open: 100_000,
        high: 102_000,
        volume: 2200,
        trades: 22,
      });
    }
    await restateBars(tree, at(10), () => false);
    for (const width of BAR_WIDTHS) expect(await totalsAt(tree, at(10), width)).toBeNull();
  });
});

it("adds money exactly beyond 2^53", () => {
  const value = sumOf(sumOf(Number.MAX_SAFE_INTEGER, 2), 10);
  expect([value, formatAmount(value)]).toEqual(["9007199254741003", "900719925474.1003"]);
  expect([formatAmount(-500), formatAmount(0), averagePrice(3, 2)]).toEqual(["-0.05", "0.00", 2]);
});
