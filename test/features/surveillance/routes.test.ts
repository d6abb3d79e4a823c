import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readTrail } from "../../../lib/features/surveillance/audit-trail/read-trail.ts";
import { SymbolAlerts } from "../../../lib/features/surveillance/read-alerts.ts";
import { SavedState } from "../../../lib/features/surveillance/saved-state.ts";
import { terms, useVenue } from "../../support/api.ts";

const venue = useVenue();
const order = (mpid, ...rest) => ({ type: "order", mpid, ...terms(...rest) });
const selfTrade = (id, more) => [order("ABCD", `b${id}`, "buy", more), order("ABCD", `s${id}`, "sell", more)];
const alerts = async (query = "") => (await venue.operator.get(`/v1/admin/alerts${query}`)).body;
const lineTypes = ({ lines, detail }) =>
  lines?.map(({ command, event }) => (command ? `> ${command.type}` : event.type)) ?? [detail];
const ownTrail = async (id, query = "") => (await venue.ABCD.get(`/v1/trails/AAPL/${id}${query}`)).body;
const fullTrail = async (id) => (await venue.operator.get(`/v1/admin/trails/ABCD/AAPL/${id}`)).body;

it("raises the example's alert, however often it is asked meanwhile", async () => {
  for (const line of readFileSync("examples/layering.jsonl", "utf8").trim().split("\n")) {
    expect((await alerts()).alerts).toEqual([]);
    await venue.run(JSON.parse(line));
  }
  expect(await alerts()).toMatchObject({ alerts: [{ symbol: "ABCD", alertId: 1, kind: "layering" }], next: null });
  expect((await venue.operator.get("/v1/admin/alerts/ABCD/1")).body.events).toHaveLength(8);
  expect((await venue.operator.get("/v1/admin/alerts/ABCD/2")).body.reason).toBe("unknownAlert");
});

it("pages across symbols, and filters", async () => {
  await venue.run(...selfTrade(1), ...selfTrade(2), ...selfTrade(3, { symbol: "MSFT" }));
  await alerts();
  await venue.moveClock("2026-03-03 10:00");
  await venue.run(...selfTrade(4));
  const names = (page) => page.alerts.map(({ symbol, alertId }) => `${symbol} ${alertId}`);
  const first = await alerts("?limit=2");
  expect([names(first), names(await alerts(`?after=${first.next}`))]).toEqual([
    ["AAPL 1", "AAPL 2"],
    ["AAPL 3", "MSFT 1"],
  ]);
  expect(names(await alerts("?date=2026-03-03"))).toEqual(["AAPL 3"]);
  expect(names(await alerts("?symbol=MSFT&mpid=ABCD&kind=selfTrade"))).toEqual(["MSFT 1"]);
  expect([names(await alerts("?kind=layering")), names(await alerts("?mpid=WXYZ"))]).toEqual([[], []]);
  expect((await alerts("?after=x")).detail).toMatch(/^after must be the `next`/);
});

it("reads the journal again when an MPID joins a firm", async () => {
  await venue.run(order("ABCD", "b", "buy"), order("ABCE", "s", "sell"), ...selfTrade(1));
  expect((await alerts()).alerts).toHaveLength(1);
  expect(
    (await venue.operator.post("/v1/admin/members", { mpid: "ABCE", role: "orderEntry", firm: "ABCD" })).status,
  ).toBe(201);
  expect((await alerts()).alerts).toMatchObject([{ mpids: ["ABCD", "ABCE"], firm: "ABCD" }, { occurrence: 2 }]);
});

it("continues from where time ran out", async () => {
  const resting = Array.from({ length: 1100 }, (_, id) => order("WXYZ", `r${id}`, "buy", { price: "9.00" }));
  await venue.run(order("ABCD", "early", "buy"));
  for (const commands of [resting.slice(0, 600), resting.slice(600), [order("ABCD", "late", "sell")]])
    await venue.run(...commands);
  const catchUp = () => new SymbolAlerts(venue.services, "AAPL", new Map()).catchUp(() => false);
  expect([await catchUp(), await catchUp()]).toEqual([false, true]);
  expect((await alerts()).alerts).toMatchObject([{ kind: "selfTrade" }]);

  const query = {
    symbol: "AAPL",
    mpid: "ABCD",
    clientOrderId: "early",
    audience: { kind: "operator" },
    after: 0,
    limit: 9,
  };
  const readWithNoTime = () => readTrail(venue.services, query, () => false);
  expect([await readWithNoTime(), await readWithNoTime(), await readWithNoTime()]).toEqual(Array(3).fill("searching"));
  expect(lineTypes(await fullTrail("early"))).toEqual(["> order", "accepted", "displayed", "> order", "trade"]);
});

it("saves a state that is too large for one item", async () => {
  const fold = () => new SavedState(venue.services, "AAPL", "large");
  const [first, cursor] = [fold(), { entry: { number: 1, lastSeq: 5 }, seq: 5 }];
  const state = Array.from({ length: 120_000 }, (_, index) => index * 7919);
  await first.read();
  await first.save(cursor, state);
  expect(await fold().read()).toEqual({ cursor, state });
});

it("follows an order through routing, repricing, display, a trade and its break", async () => {
  const away = (ask) => ({ type: "awayQuote", symbol: "AAPL", venue: "ARCA", ask, askSize: 100 });
  await venue.run(away("10.00"), order("ECNX", "other", "buy", { price: "9.00" }));
  await venue.ABCD.order("mine", "buy", { quantity: 400, route: "SCAN" });
  await venue.ABCD.patch("/v1/orders/AAPL/mine", { quantity: 300 });
  await venue.ABCD.patch("/v1/orders/AAPL/mine", { price: "10.001" });
  await venue.WXYZ.order("secret", "sell", { quantity: 200 });
  const { tradeId, time, price, quantity } = (await venue.events()).findLast(({ type }) => type === "trade");
  const parties = { buy: { mpid: "ABCD", clientOrderId: "mine" }, sell: { mpid: "WXYZ", clientOrderId: "secret" } };
  await venue.run({ type: "breakTrade", symbol: "AAPL", tradeId, tradedAt: time, price, quantity, ...parties });

  expect(lineTypes(await fullTrail("mine")).join(" ")).toBe(
    "> order accepted routed awayFill returned displayed > replace replaced undisplayed > replace rejected > order trade > breakTrade tradeBroken",
  );
  const own = await ownTrail("mine");
  expect(lineTypes(own).join(" ")).toBe(
    "> order accepted routed awayFill returned > replace replaced > replace rejected trade tradeBroken",
  );
  expect(JSON.stringify(own)).not.toMatch(/WXYZ|secret|"seq"|"orderId"|"routeId"/);
  expect(await ownTrail("mine", "?after=2&limit=3")).toEqual({ lines: own.lines.slice(2, 5), next: 5 });
  expect((await venue.ECNX.get("/v1/trails/AAPL/mine")).status).toBe(404);

  await venue.run(away("10.05"), order("ABCD", "peg", "buy", { peg: "midpoint", price: undefined }), away("10.07"));
  expect(lineTypes(await fullTrail("peg")).slice(-2)).toEqual(["> awayQuote", "repriced"]);
});

it("keeps apart two days' orders with one id, and shows what a timer did", async () => {
  await venue.ABCD.order("same", "buy");
  await venue.moveClock("2026-03-03 10:00");
  await venue.ABCD.order("same", "sell");
  await venue.ABCD.delete("/v1/orders/AAPL/same");
  expect(lineTypes(await ownTrail("same"))).toEqual(["> order", "accepted", "> cancel", "cancelled"]);
  expect(lineTypes(await ownTrail("same", "?date=2026-03-02"))).toEqual(["> order", "accepted", "cancelled"]);
  expect((await ownTrail("same", "?date=2026-03-04")).detail).toBe(
    'ABCD entered no order "same" in AAPL on 2026-03-04',
  );
});

it("has the trail of a refused order, and of a quote's side", async () => {
  await venue.ABCD.order("a/b", "buy", { price: "10.001" });
  expect(lineTypes(await ownTrail("-", "?clientOrderId=a%2Fb"))).toEqual(["> order", "rejected"]);
  await venue.run(
    { type: "quote", symbol: "AAPL", mpid: "ABCD", bid: "9.50" },
    { type: "cancelAll", symbol: "AAPL", mpid: "ABCD" },
  );
  expect(lineTypes(await ownTrail("quote-bid-1"))).toEqual(["> quote", "accepted", "> cancelAll", "cancelled"]);
});
