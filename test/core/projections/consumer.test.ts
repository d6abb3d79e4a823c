import { expect, it } from "vitest";
import { chunksOf } from "../../../lib/core/platform/concurrency.ts";
import { projectedSeq } from "../../../lib/core/projections/history.ts";
import { Table } from "../../../lib/core/store/table.ts";
import { formatPrice } from "../../../lib/engine/units.ts";
import { readDepth } from "../../../lib/features/market-data/queries/read-market.ts";
import { readTrades } from "../../../lib/features/market-data/queries/read-trades.ts";
import { readExecutions } from "../../../lib/features/orders/queries/read-executions.ts";
import { readOrder, readOrders } from "../../../lib/features/orders/queries/read-orders.ts";
import { at, usePipeline } from "../../support/pipeline.ts";
import { allPages, cold, crossingOrders, orderFlow, project, streamEvent } from "../../support/streams.ts";

const pipeline = usePipeline();
const isWrite = (call) => /^put|All$/.test(call.name) && call.name !== "getAll";

function depthOf(rows) {
  const levels = Object.create(null);
  for (const { displayPrice, quantity } of rows.filter((row) => row.displayPrice !== null)) {
    levels[formatPrice(displayPrice)] = (levels[formatPrice(displayPrice)] ?? 0) + quantity;
  }
  return Object.entries(levels).map(([price, quantity]) => ({ price, quantity }));
}

/** Compares a cold process's views with plain sums over the journal, and with the engine's own book. */
async function expectViewsToMatchJournal() {
  const services = cold(pipeline.services);
  const events = await pipeline.events();
  expect(await projectedSeq(services, "AAPL")).toBe(events.length);
  const [[book]] = (await pipeline.ask([{ type: "book", at: at(10) }])).results;
  expect(await readDepth(services, "AAPL")).toMatchObject({ bids: depthOf(book.bids), asks: depthOf(book.asks) });

  const trades = events.filter((event) => event.type === "trade");
  const listed = await allPages((page) => readTrades(services, "AAPL", page), 97);
  expect(listed.map((trade) => trade.tradeId)).toEqual(trades.map((trade) => trade.tradeId));

  const fills = trades.flatMap(({ buy, sell, quantity }) => [buy, sell].map((party) => ({ ...party, quantity })));
  const sharesOf = (rows, id) => rows.reduce((sum, row) => sum + (row.clientOrderId === id ? row.quantity : 0), 0);
  const orders = events
    .filter((event) => event.type === "accepted" && event.mpid === "ABCD")
    .map(({ clientOrderId }) => ({
      clientOrderId,
      executedQuantity: sharesOf(fills, clientOrderId),
      openQuantity: sharesOf([...book.bids, ...book.asks], clientOrderId),
    }));
  const list = (read, more) => allPages((page) => read(services, { mpid: "ABCD", ...more, ...page }), 97);
  expect(await list(readOrders)).toMatchObject(orders);
  expect(await list(readOrders, { status: "open" })).toMatchObject(orders.filter((o) => o.openQuantity > 0));
  expect(await list(readExecutions)).toHaveLength(fills.filter(({ mpid }) => mpid === "ABCD").length);
  for (const order of orders.filter((_, index) => index % 40 === 0)) {
    expect(await readOrder(services, "AAPL", "ABCD", order.clientOrderId)).toMatchObject(order);
  }
}

it("makes the same views of records that come late, twice, out of order or never", async () => {
  const late = [];
  for (const [index, commands] of chunksOf(orderFlow(3_000), 50).entries()) {
    await pipeline.ask(commands);
    const entries = await pipeline.stored("entry#");
    const record = { dynamodb: { Keys: { pk: { S: "AAPL" }, sk: { S: entries.at(-1).sk } }, SequenceNumber: "1" } };
    if (index % 3 === 0) late.unshift(record);
    if (index % 3 === 2) await project(pipeline.services, { Records: [record, record, ...late.slice(1, 3)] });
  }
  await project(pipeline.services, { Records: late });
  await expectViewsToMatchJournal();
});

it.each(["before", "after"])("goes on after a crash %s any write", async (when) => {
  const { services } = pipeline;
  let crashes = 0;
  for (const [index, commands] of chunksOf(orderFlow(3_000, 2), 150).entries()) {
    await pipeline.ask(commands);
    for (let survived = index % 3, failed = true; failed; survived++) {
      let writes = 0;
      services.intercept = async (call, send) => {
        if (!isWrite(call) || writes++ < survived) return send();
        if (when === "after" && writes === survived + 1) await send();
        throw new Error("crash");
      };
      failed = (await project(cold(services))).batchItemFailures.length > 0;
      if (failed) crashes++;
    }
    services.intercept = null;
  }
  expect(crashes).toBeGreaterThan(20);
  await expectViewsToMatchJournal();
});

it("lets two projectors and a reader work on one symbol at once", async () => {
  const { services } = pipeline;
  for (const commands of chunksOf(orderFlow(2_000, 3), 100)) {
    await pipeline.ask(commands);
    const reading = readOrders(cold(services), { mpid: "ABCD", symbol: "AAPL", limit: 1_000 });
    await Promise.all([project(services), project(cold(services)), reading]);
  }
  await expectViewsToMatchJournal();
});

it("reads again when a run is merged away under a reader", async () => {
  const { services } = pipeline;
  await pipeline.ask(crossingOrders(10));
  await project(services);
  services.intercept = async (call, send) => {
    if (!call.input.query?.pk.includes("/run/")) return send();
    services.intercept = null;
    await pipeline.ask(crossingOrders(100, "later"));
    await project(services);
    return send();
  };
  expect((await readTrades(cold(services), "AAPL", { limit: 500 })).items).toHaveLength(110);
});

it("rebuilds the views once their checkpoints are deleted", async () => {
  await pipeline.ask(orderFlow(1_500, 4));
  await project(pipeline.services);
  await new Table(pipeline.services, "views").deleteAll(["history#3", "market"].map((sk) => ({ pk: "AAPL", sk })));
  await project(cold(pipeline.services));
  await expectViewsToMatchJournal();
});

it("reports the symbol that failed, and serves the others", async () => {
  const { services } = pipeline;
  for (const symbol of ["AAPL", "MSFT"]) await pipeline.ask(crossingOrders(1), { symbol });
  services.intercept = (call, send) => (call.input.item?.pk === "AAPL" ? Promise.reject(new Error("down")) : send());
  const response = await project(services, streamEvent("AAPL", "MSFT", "AAPL"));
  expect(response).toEqual({ batchItemFailures: [{ itemIdentifier: "0" }] });
  expect(await projectedSeq(services, "MSFT")).toBe((await pipeline.events("MSFT")).length);
  expect(services.metrics.ConsumerErrors).toBe(1);
});
