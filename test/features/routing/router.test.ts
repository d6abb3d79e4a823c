import { expect, it } from "vitest";
import { Table } from "../../../lib/core/store/table.ts";
import { SLOW, useRouter } from "./manual-router.ts";

const venue = useRouter({ symbols: [{ symbol: "AAPL", previousClose: "10.00", listingMarket: "NYSE" }] });
const NYSE = { ...SLOW, name: "NYSE" };
const buy = (id, more) => venue.WXYZ.order(id, "buy", { route: "SCAN", quantity: 300, ...more });
const received = () => new Table(venue.services, "venue").all({ pk: "simulatedOrder#AAPL" });

it("fills up to the other market's quote, and posts what comes back", async () => {
  await venue.link(SLOW);
  await buy("b", { quantity: 500 });
  await venue.publish();
  expect(await venue.away()).toMatchObject([{ venue: "SLOW", clientOrderId: "b", quantity: 500, status: "waiting" }]);
  await venue.route();
  expect(await venue.orderOf("b")).toMatchObject({ executedQuantity: 300, openQuantity: 200, averagePrice: "10.00" });
  expect(await venue.away()).toEqual([]);
});

it("sends a route once, however often its events and messages come", async () => {
  await venue.link(SLOW);
  await buy("b");
  for (let time = 0; time < 4; time++) await venue.publish();
  await venue.deliver(venue.receiveMessages("leg"));
  await venue.route();
  expect(await received()).toHaveLength(1);
  expect((await venue.events()).filter(({ type }) => type === "awayFill")).toMatchObject([{ quantity: 300 }]);
  expect(await venue.away()).toEqual([]);
});

it.each([1, 2, 3, 4])("fills once if the router dies at its write number %i", async (fatal) => {
  await venue.link(SLOW);
  await buy("b");
  await venue.publish();
  let writes = 0;
  venue.services.intercept = ({ name, input }, send) => {
    if (/^(put|delete)$/.test(name) && input.table === "venue" && ++writes === fatal) throw new Error("Killed");
    return send();
  };
  const returned = await venue.deliver(venue.receiveMessages("leg"));
  expect(returned).toHaveLength(1);
  venue.wait(5_000);
  await venue.deliver(returned);
  expect(await received()).toHaveLength(1);
  expect(await venue.orderOf("b")).toMatchObject({ executedQuantity: 300, status: "filled" });
  expect(await venue.away()).toEqual([]);
});

it("does not send an order whose answerBy has passed", async () => {
  await venue.link(SLOW);
  await buy("b");
  await venue.moveClock("10:01");
  await venue.route();
  expect(await received()).toEqual([]);
  expect(await venue.orderOf("b")).toMatchObject({ executedQuantity: 0, cancelReason: "routeTimeout" });
  expect(await venue.away()).toEqual([]);
});

it("does not send an order that its recall has overtaken", async () => {
  await venue.link(NYSE);
  await buy("b", { route: "DOTZ", price: "9.99" });
  await venue.WXYZ.delete("/v1/orders/AAPL/b");
  await venue.route();
  await venue.route();
  expect(await received()).toEqual([]);
  expect(await venue.orderOf("b")).toMatchObject({ status: "cancelled", executedQuantity: 0 });
});

it("acknowledges an order that rests away, and follows it until it is recalled", async () => {
  await venue.link(NYSE);
  await buy("b", { route: "DOTZ", price: "9.99" });
  await venue.route();
  await venue.moveClock("10:05");
  await venue.poll();
  expect(await venue.away()).toMatchObject([{ instruction: "resting", status: "working", executedQuantity: 0 }]);
  await venue.link({ ...NYSE, quotes: [{ symbol: "AAPL", ask: "9.99" }] });
  await venue.WXYZ.delete("/v1/orders/AAPL/b");
  await venue.route();
  expect(await venue.orderOf("b")).toMatchObject({ status: "cancelled", executedQuantity: 100, averagePrice: "9.99" });
  expect(await venue.away()).toEqual([]);
});

it("gets the result of the listing market's closing auction", async () => {
  await venue.link(NYSE);
  await buy("b", { route: "LIST", orderType: "MOC", price: undefined });
  await venue.route();
  expect(await venue.orderOf("b")).toMatchObject({ executedQuantity: 0, openQuantity: 300 });
  await venue.moveClock("16:00:01");
  await venue.route();
  expect(await venue.orderOf("b")).toMatchObject({ status: "filled", averagePrice: "10.00" });
});

it("puts a slow market's late fill in the error account, and not in the member's (4758(d)(2))", async () => {
  await venue.link({ ...SLOW, delayMillis: 20_000 });
  await buy("b");
  await venue.route();
  await venue.moveClock("10:00:15");
  await venue.poll();
  expect(await venue.away()).toMatchObject([{ status: "overdue" }]);
  venue.wait(20_000);
  await venue.poll();
  await venue.route();
  await venue.route();
  expect(await venue.orderOf("b")).toMatchObject({ executedQuantity: 0, cancelReason: "routeTimeout" });
  expect(await venue.errors()).toMatchObject({
    positions: [{ symbol: "AAPL", shares: 300, cash: "-3000.00" }],
    fills: [{ venue: "SLOW", mpid: "WXYZ", quantity: 300, price: "10.00" }],
  });
  expect(await venue.away()).toEqual([]);
});

it("gives up an order that the market never had, only when no request can still be on its way", async () => {
  await venue.link(SLOW);
  await buy("b");
  await venue.publish();
  venue.services.intercept = ({ input }, send) => {
    if (input.item?.pk.startsWith("simulatedOrder")) throw new Error("Killed");
    return send();
  };
  await venue.deliver(venue.receiveMessages("leg"));
  venue.services.intercept = null;
  await venue.moveClock("10:01");
  venue.wait(30_000);
  await venue.poll();
  expect(await venue.away()).toMatchObject([{ status: "overdue" }]);
  venue.wait(61_000);
  await venue.poll();
  expect([await venue.away(), await received()]).toEqual([[], []]);
});

it.each(["refusing", "unreachable"])("brings the shares back at once from a market that is %s", async (failure) => {
  await venue.link(SLOW);
  await buy("b");
  await venue.link({ ...SLOW, failure, quotes: [] });
  await venue.route();
  expect((await venue.events()).filter(({ type }) => type === "returned")).toMatchObject([{ quantity: 300 }]);
  expect(await venue.orderOf("b")).toMatchObject({ executedQuantity: 0, openQuantity: 300 });
});

it("relays a quote only when it changes, and withdraws that of a market that it cannot reach", async () => {
  await venue.link(SLOW);
  await venue.poll();
  expect((await venue.events()).filter(({ type }) => type === "awayQuote")).toMatchObject([{ ask: "10.00" }]);
  await venue.link({ ...SLOW, failure: "unreachable" });
  expect(await venue.nbbo()).toEqual({ bid: null, ask: null });
  expect((await venue.operator.get("/v1/admin/links")).body.links).toMatchObject([{ fault: "SLOW is unreachable" }]);
});

it("keeps one chain of polls when a poll is delivered twice, and none once the link is removed", async () => {
  await venue.link(SLOW);
  const [poll] = venue.receiveMessages("turn");
  await venue.deliver([poll, poll]);
  await venue.poll();
  expect(venue.services.routerCalls).toHaveLength(1);
  await venue.operator.delete("/v1/admin/links/SLOW");
  await venue.poll();
  expect([venue.services.routerCalls, await venue.nbbo()]).toEqual([[], { bid: null, ask: null }]);
});
