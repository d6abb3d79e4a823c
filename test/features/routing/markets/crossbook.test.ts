import { expect, it } from "vitest";
import { CrossbookMarket } from "../../../../lib/features/routing/markets/crossbook.ts";
import { latestFills } from "../../../../lib/features/routing/markets/executions.ts";
import { LIST_ACME, orderOf, venueInProcess } from "../../../support/venue.ts";

async function otherVenue(start) {
  const venue = await venueInProcess({ start });
  await venue.run(LIST_ACME);
  const { key } = await venue.newMember("EAST");
  return { venue, market: new CrossbookMarket(venue.services, { tag: "t", url: venue.url, key, symbols: ["ACME"] }) };
}

function buy(instruction, price, quantity = 100) {
  return {
    symbol: "ACME",
    clientOrderId: `${instruction}${price}`,
    side: "buy",
    instruction,
    price,
    quantity,
    iso: false,
  };
}

it("gives each fill at its own price, takes an order once, and quotes its own book alone", async () => {
  const { venue, market } = await otherVenue("2026-03-02 10:00");
  await venue.run(orderOf("MAKR", "a", "sell", 100, "10.01"), orderOf("MAKR", "b", "sell", 200, "10.02"), {
    type: "awayQuote",
    symbol: "ACME",
    venue: "BATS",
    bid: "9.99",
  });
  expect(await market.quotes()).toEqual([{ symbol: "ACME", bid: null, bidSize: 0, ask: 100_100, askSize: 100 }]);
  const order = buy("resting", 100_300, 700);
  expect(await market.find(order, 0)).toBeUndefined();
  await market.cancel(order);
  const fills = [
    { price: 100_100, quantity: 100 },
    { price: 100_200, quantity: 200 },
  ];
  expect([await market.send(order), await market.send(order)]).toEqual(Array(2).fill({ fills, done: false }));
  await venue.run(orderOf("MAKR", "c", "sell", 50, "10.03"));
  await market.cancel(order);
  await market.cancel(order);
  expect(await market.find(order, 100)).toEqual({ fills: [fills[1], { price: 100_300, quantity: 50 }], done: true });

  await venue.run({ type: "halt", symbol: "ACME", reason: "news" }, orderOf("MAKR", "d", "sell", 100, "10.50"));
  expect(await market.quotes()).toEqual([]);
});

it("has an order for every instruction, with a price and without", async () => {
  const { venue, market } = await otherVenue("2026-03-02 09:00");
  for (const instruction of ["open", "close"])
    for (const price of [100_000, null])
      expect(await market.send(buy(instruction, price))).toEqual({ fills: [], done: false });
  await venue.run(orderOf("MAKR", "a", "sell", 5_000, "10.00"), orderOf("MAKR", "b", "buy", 100, "9.97"));
  await venue.moveClock("09:31");
  const filled = { fills: [{ price: 100_000, quantity: 100 }], done: true };
  expect(await market.find(buy("open", null), 0)).toEqual(filled);
  for (const price of [100_000, null]) expect(await market.send(buy("immediate", price))).toEqual(filled);

  await venue.run(orderOf("MAKR", "m", "sell", 100, undefined, { orderType: "nonDisplayed", peg: "midpoint" }));
  expect(await market.send(buy("midpoint", 99_850))).toEqual({ fills: [], done: true });
  expect(await market.send(buy("midpoint", 99_950))).toEqual({ fills: [{ price: 99_850, quantity: 100 }], done: true });

  await venue.run({ type: "halt", symbol: "ACME", reason: "news" });
  for (const price of [100_000, null])
    expect(await market.send(buy("reopen", price))).toEqual({ fills: [], done: false });
  await expect(market.send(buy("open", 100_100))).rejects.toMatchObject({ kind: "refused" });
});

it("finds an order's fills in a long list of executions, a bounded number of pages at a time", async () => {
  const pages = Array.from({ length: 15 }, (_, page) => [
    { clientOrderId: page === 2 || page === 13 ? "ours" : "other", price: `10.${page + 10}`, quantity: 100 },
  ]);
  const client = {
    executions: async ({ after = 0 }) => ({ executions: pages[after], next: after < 14 ? String(+after + 1) : null }),
  };
  const cursors = [undefined];
  const read = () => latestFills(client, cursors, { symbol: "ACME", clientOrderId: "ours" }, 200);
  expect(await read()).toBeUndefined();
  expect((await read()).map(({ price }) => price)).toEqual([101_200, 102_300]);
});
