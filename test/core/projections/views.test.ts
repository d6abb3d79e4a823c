import { describe, expect, it } from "vitest";
import { addListing } from "../../../lib/core/venue/listings.ts";
import {
  readDepth,
  readImbalance,
  readQuote,
  readStatus,
} from "../../../lib/features/market-data/queries/read-market.ts";
import { readTrades } from "../../../lib/features/market-data/queries/read-trades.ts";
import { readExecutions } from "../../../lib/features/orders/queries/read-executions.ts";
import { readEnteredOrders, readOrder, readOrders } from "../../../lib/features/orders/queries/read-orders.ts";
import { readMemberSymbols } from "../../../lib/features/orders/views/member-symbols.ts";
import { at, MONDAY, order, usePipeline } from "../../support/pipeline.ts";
import { soak } from "../../support/soak.ts";
import { allPages, cold, crossingOrders, project, streamEvent } from "../../support/streams.ts";

const pipeline = usePipeline();
const orderNamed = (id, mpid = "ABCD") => readOrder(pipeline.services, "AAPL", mpid, id);
const cancel = (clientOrderId, more = {}) => ({ type: "cancel", at: at(10), mpid: "ABCD", clientOrderId, ...more });

describe.each([
  ["before the projector has run", async () => {}],
  ["after it has run", () => project(pipeline.services)],
])("the views, %s", (_, settle) => {
  const run = async (...commands) => {
    await pipeline.ask(commands);
    await settle();
  };

  it("follow an order from its entry to its end, for its member alone", async () => {
    await run(order("a", "buy", { quantity: 500 }));
    expect(await orderNamed("a")).toMatchObject({ status: "open", openQuantity: 500, executedQuantity: 0 });
    expect(await orderNamed("a", "WXYZ")).toBeUndefined();
    await run(order("b", "sell", { mpid: "WXYZ" }), cancel("a", { quantity: 50 }));
    expect(await orderNamed("a")).toMatchObject({
      status: "partiallyFilled",
      openQuantity: 350,
      executedQuantity: 100,
    });
    expect(await orderNamed("b", "WXYZ")).toMatchObject({ status: "filled", openQuantity: 0 });
    await run(cancel("a", { type: "replace", price: 101_000, quantity: 300 }), order("c", "sell"), cancel("a"));
    expect(await orderNamed("a")).toMatchObject({
      ...{ status: "cancelled", cancelReason: "requested", price: "10.10", averagePrice: "10.05" },
      ...{ quantity: 300, openQuantity: 0, executedQuantity: 200 },
    });
  });

  it("give a reused id's latest order, and list both", async () => {
    await run(order("a", "buy"), ...crossingOrders(20).slice(1));
    await run(order("a", "sell", { at: { ...at(10), day: MONDAY + 1 } }));
    expect(await orderNamed("a")).toMatchObject({ side: "sell", status: "open", executedQuantity: 0 });
    const accepted = (await pipeline.events()).findLast((event) => event.type === "accepted");
    const entered = await readEnteredOrders(pipeline.services, "AAPL", "ABCD", ["a", "ob3", "none"]);
    expect([...entered.keys(), entered.get("a").acceptedSeq]).toEqual(["ob3", "a", accepted.seq]);
    const query = { mpid: "ABCD", symbol: "AAPL" };
    const orders = await allPages((page) => readOrders(pipeline.services, { ...query, ...page }), 1);
    expect(orders).toHaveLength(21);
    expect([orders[0], orders[20]]).toMatchObject([{ side: "buy", status: "filled" }, { side: "sell" }]);
  });

  it("quote odd lots together at the price where they make a round lot (4756(c)(2))", async () => {
    const bid = (price, quantity, more) => order(`${price}`, "buy", { price, quantity, ...more });
    await run(bid(100_000, 25), bid(99_900, 25), bid(99_800, 180), bid(100_100, 900, { orderType: "nonDisplayed" }));
    await run(order("s", "sell", { price: 100_100 }), order("t", "sell", { price: 100_500, quantity: 99 }));
    expect(await readQuote(pipeline.services, "AAPL")).toMatchObject({
      ...{ bid: "9.98", bidSize: 200, ask: null, askSize: 0 },
      lastSale: { price: "10.01", quantity: 100 },
    });
  });

  it("show no trace of hidden shares in the depth or its seq", async () => {
    await run(order("r", "buy", { quantity: 900, attributes: { displayQuantity: 200 } }));
    await run(order("h", "buy", { orderType: "nonDisplayed" }), cancel("h"), cancel("r", { quantity: 100 }));
    const depth = await readDepth(pipeline.services, "AAPL");
    expect(depth).toEqual({ seq: 1, bids: [{ price: "10.00", quantity: 200 }], asks: [] });
  });

  it("keep the latest imbalance and status", async () => {
    await run(order("m", "buy", { orderType: "MOC", price: undefined }), { type: "halt", at: at(15, 56) });
    expect(await readImbalance(pipeline.services, "AAPL")).toMatchObject({ type: "imbalance", kind: "close" });
    const status = (now) => readStatus(pipeline.services, "AAPL", "2020", now);
    expect(await status(at(15, 57))).toMatchObject({ phase: "marketHours", halted: true, reason: "news" });
    expect(await status(at(21))).toMatchObject({ phase: "closed" });
  });

  it("page a member's executions across symbols, without the contra party", async () => {
    for (const symbol of ["MSFT", "AAPL"]) {
      await addListing(pipeline.services, { symbol }, "test");
      await pipeline.ask(crossingOrders(3), { symbol });
    }
    await settle();
    const executions = await allPages((page) => readExecutions(pipeline.services, { mpid: "ABCD", ...page }), 2);
    expect(executions.map(({ symbol, tradeId }) => symbol + tradeId).join()).toBe(
      "AAPL1,AAPL2,AAPL3,MSFT1,MSFT2,MSFT3",
    );
    expect(executions[0]).toEqual({
      ...{ symbol: "AAPL", time: "2026-03-02T10:00:00.000000000-05:00", tradeId: 1, price: "10.00", quantity: 100 },
      ...{ cross: null, modifier: null, clientOrderId: "ob0", side: "buy", openQuantity: 0, liquidity: "added" },
    });
    const latest = await readTrades(pipeline.services, "AAPL", { after: "latest", limit: 2 });
    expect(latest).toMatchObject({ items: [{ tradeId: 2 }, { tradeId: 3 }], next: null });
  });
});

it("finds a member's symbols in a venue too large to look through", async () => {
  await pipeline.ask([order("a", "buy")], { symbol: "BRK.B" });
  await project(pipeline.services, streamEvent("BRK.B"));
  expect(await readMemberSymbols(pipeline.services, "ABCD")).toEqual(["BRK.B"]);
  expect(await readMemberSymbols(pipeline.services, "WXYZ")).toEqual([]);
});

it.each(["", "x", Buffer.from('["AAPL",["nobody",1]]').toString("base64url")])("refuses the page %j", async (after) => {
  const page = readOrders(pipeline.services, { mpid: "ABCD", symbol: "AAPL", after, limit: 1 });
  await expect(page).rejects.toThrow("after must be the `next` of an earlier page");
});

it("projects a single order with one write", async () => {
  await pipeline.ask([order("a", "buy")]);
  await project(pipeline.services);
  await pipeline.ask([order("b", "buy")]);
  pipeline.services.calls.length = 0;
  await project(pipeline.services);
  expect(pipeline.services.calls).toEqual(["get", "page", "put"]);
});

soak("projects a closing cross of 50,000 orders", async () => {
  const onClose = crossingOrders(25_000).map((command) => ({ ...command, orderType: "LOC" }));
  await pipeline.ask([...onClose, { type: "tick", at: at(16) }]);
  pipeline.services.calls.length = 0;
  expect(await project(pipeline.services)).toEqual({ batchItemFailures: [] });
  expect(pipeline.services.calls.length).toBeLessThan(200);
  const services = cold(pipeline.services);
  expect(await readOrder(services, "AAPL", "WXYZ", "os12345")).toMatchObject({ status: "filled" });
  expect(await readOrders(services, { mpid: "ABCD", status: "open", limit: 9 })).toMatchObject({ items: [] });
  const { items } = await readTrades(services, "AAPL", { after: "latest", limit: 1 });
  expect(items).toMatchObject([{ tradeId: 25_000, cross: "close" }]);
});
