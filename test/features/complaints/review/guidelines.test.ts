import { expect, it } from "vitest";
import { guidelineOf, isOutlier, meetsGuideline } from "../../../../lib/features/complaints/review/guidelines.ts";
import { parsePrice } from "../../../../lib/protocol/fields.ts";

const trade = (lastSale, price = lastSale, inMarketHours = true) => ({
  lastSale: parsePrice(lastSale),
  price: parsePrice(price),
  inMarketHours,
  buy: { mpid: "BUYS" },
  sell: { mpid: "SELL" },
});
const PLAIN = { leverage: 1, securities: 1 };
const by = (mpid) => ({ standard: PLAIN, complainant: mpid && { mpid } });

it.each([
  ["25.00", {}, 10, 20],
  ["25.01", {}, 5, 10],
  ["50.00", {}, 5, 10],
  ["50.01", {}, 3, 6],
  ["60.00", { leverage: 3 }, 9, 9],
  ["60.00", { securities: 4 }, 3, 6],
  ["60.00", { securities: 5 }, 10, 10],
  ["60.00", { securities: 19 }, 10, 10],
  ["60.00", { securities: 20 }, 30, 30],
  ["60.00", { guidelinePercent: 4 }, 3, 4],
  ["60.00", { referencePrice: 200_000 }, 10, 20],
])("at %s with %j, allows %i%% in market hours and %i%% outside (11890(a)(2)(C)(1))", (price, more, ...percents) => {
  const standard = { ...PLAIN, ...more };
  expect([true, false].map((inHours) => guidelineOf(trade(price, price, inHours), standard))).toEqual(percents);
});

it("is met at exactly the guideline, and only for the side that lost by it", () => {
  expect(meetsGuideline(trade("10.10", "11.11"), by("BUYS"))).toBe(true);
  expect(meetsGuideline(trade("10.10", "11.10"), by("BUYS"))).toBe(false);
  expect(meetsGuideline(trade("10.10", "11.11"), by("SELL"))).toBe(false);
  expect(meetsGuideline(trade("10.10", "9.09"), by("SELL"))).toBe(true);
  expect(meetsGuideline(trade("10.10", "9.09"), by(null))).toBe(true);
});

it("has an outlier only beyond three times the guideline (11890(a)(2)(A)(iii))", () => {
  expect(["13.00", "13.01"].map((price) => isOutlier(trade("10.00", price), by("BUYS")))).toEqual([false, true]);
});
