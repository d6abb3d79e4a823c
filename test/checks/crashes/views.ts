import { expect } from "vitest";
import { everyPage } from "../../support/pages.ts";

const sum = (items, amountOf) => items.reduce((total, item) => total + amountOf(item), 0);
const ofType = (events, wanted) => events.filter(({ type }) => type === wanted);

/** A symbol's orders as its events tell them, worked out without the projector's code. */
function ordersIn(events) {
  const orders = new Map();
  for (const event of events) {
    const { type, orderId, mpid, clientOrderId, side, price, quantity } = event;
    if (type === "accepted") orders.set(orderId, { mpid, clientOrderId, side, price, open: quantity, executed: 0 });
    if (type === "cancelled") orders.get(orderId).open -= quantity;
    for (const party of type === "trade" ? [event.buy, event.sell] : []) {
      orders.get(party.orderId).open -= quantity;
      orders.get(party.orderId).executed += quantity;
    }
  }
  return [...orders.values()];
}

function depthOf(orders, side) {
  const depth = {};
  for (const { price, open } of orders.filter((order) => order.side === side && order.open > 0)) {
    depth[price] = (depth[price] ?? 0) + open;
  }
  return depth;
}

export async function expectMarketViews(venue, symbol, events) {
  const [orders, trades] = [ordersIn(events), ofType(events, "trade")];
  const read = async (subpath) => (await venue.operator("GET", `/v1/symbols/${symbol}/${subpath}`)).body;
  const terms = ({ tradeId, price, quantity }) => [tradeId, price, quantity];
  const tape = await everyPage(venue.operator, `/v1/symbols/${symbol}/trades`, "trades");
  expect(tape.map(terms)).toEqual(trades.map(terms));
  const volume = sum(trades, ({ quantity }) => quantity);
  expect(await read("statistics")).toMatchObject({ trades: trades.length, volume });

  const { bids, asks } = await read("book");
  const byPrice = (levels) => Object.fromEntries(levels.map(({ price, quantity }) => [price, quantity]));
  expect([byPrice(bids), byPrice(asks)]).toEqual([depthOf(orders, "buy"), depthOf(orders, "sell")]);

  const [book] = ofType(await venue.run({ type: "book", symbol }), "book");
  const ids = (some) => some.map(({ mpid, clientOrderId }) => `${mpid} ${clientOrderId}`).sort();
  expect(ids([...book.bids, ...book.asks])).toEqual(ids(orders.filter(({ open }) => open > 0)));
}

/** `journals` has each symbol's events, in the order of the symbols. */
export async function expectMemberViews(member, mpid, journals) {
  const expected = { orders: [], executions: [], positions: [] };
  for (const [symbol, events] of Object.entries(journals)) {
    for (const { clientOrderId, open, executed } of ordersIn(events).filter((order) => order.mpid === mpid)) {
      expected.orders.push({ symbol, clientOrderId, openQuantity: open, executedQuantity: executed });
    }
    const fills = ofType(events, "trade").flatMap(({ tradeId, price, quantity, ...trade }) =>
      ["buy", "sell"].flatMap((side) => (trade[side].mpid === mpid ? { symbol, tradeId, side, price, quantity } : [])),
    );
    const shares = (side) => sum(fills, (fill) => (fill.side === side ? fill.quantity : 0));
    expected.executions.push(...fills);
    expected.positions.push({ symbol, bought: shares("buy"), sold: shares("sell") });
  }
  expect(await everyPage(member, "/v1/orders", "orders")).toMatchObject(expected.orders);
  expect(await everyPage(member, "/v1/executions", "executions")).toMatchObject(expected.executions);
  expect((await member("GET", "/v1/positions")).body.positions).toMatchObject(expected.positions);
}
