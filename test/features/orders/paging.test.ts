import { expect, it } from "vitest";
import { terms, useVenue } from "../../support/api.ts";

const venue = useVenue();
const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

async function allOf(client, url, field) {
  const items = [];
  for (let after = ""; after !== null; ) {
    const { body } = await client.get(url + after);
    items.push(...body[field]);
    after = body.next === null ? null : `&after=${body.next}`;
  }
  return items;
}

async function trade(count, symbol = "AAPL") {
  const orders = (side) => ({ commands: upTo(count).map((id) => terms(String(id), side, { symbol })) });
  await venue.ABCD.post("/v1/orders/batch", orders("buy"));
  await venue.WXYZ.post("/v1/orders/batch", orders("sell"));
}

it("pages a member's orders and executions across symbols, and a symbol's trades", async () => {
  await trade(5, "MSFT");
  await trade(4);
  await venue.ABCD.order("rests", "buy");
  const names = (items) => items.map(({ symbol, clientOrderId }) => symbol + clientOrderId);
  const filled = [...upTo(4).map((id) => `AAPL${id}`), ...upTo(5).map((id) => `MSFT${id}`)];
  expect(names(await allOf(venue.ABCD, "/v1/orders?limit=2&status=filled", "orders"))).toEqual(filled);
  expect(names(await allOf(venue.ABCD, "/v1/orders?status=open", "orders"))).toEqual(["AAPLrests"]);
  expect(names(await allOf(venue.WXYZ, "/v1/executions?limit=2", "executions"))).toEqual(filled);
  const trades = await allOf(venue.nobody, "/v1/symbols/MSFT/trades?limit=2", "trades");
  expect(trades.map(({ tradeId }) => tradeId)).toEqual(upTo(5));
  expect((await venue.nobody.get("/v1/symbols/MSFT/trades?after=latest&limit=1")).body.trades).toEqual(trades.slice(4));
});

it("numbers each audience's events from 1 without gaps, the same from any starting point", async () => {
  await trade(150);
  for (const client of [venue.nobody, venue.ABCD, venue.operator]) {
    const whole = (await client.get("/v1/symbols/AAPL/events?limit=1000")).body.events;
    expect(whole.map(({ seq }) => seq)).toEqual(upTo(whole.length));
    expect(whole.filter(({ type }) => type === "trade")).toHaveLength(150);
    for (const limit of [110, 37]) {
      expect(await allOf(client, `/v1/symbols/AAPL/events?limit=${limit}`, "events")).toEqual(whole);
    }
    expect((await client.get(`/v1/symbols/AAPL/events?after=${whole.length}`)).body).toEqual({
      events: [],
      next: null,
    });
  }
});
