import { expect, it } from "vitest";
import { createApi } from "../../../../lib/runtimes/handlers.ts";
import { httpEvent, terms } from "../../../support/api.ts";
import { outcomeOf, runRiskJobs, useRiskVenue } from "../risk-venue.ts";

const venue = useRiskVenue();
const order = async (...given) => outcomeOf(await venue.CORR.order(...given));
const replace = async (id, change) => outcomeOf(await venue.CORR.patch(`/v1/orders/AAPL/${id}`, change));
const quote = async (sides) => outcomeOf(await venue.CORR.post("/v1/quotes", { symbol: "AAPL", ...sides }));
const batch = async (commands) => (await venue.CORR.post("/v1/orders/batch", { commands })).body.results.map(outcomeOf);

it("limits the shares of orders, replaces and quotes, and lets an order shrink (IM-6200-1(a))", async () => {
  const refused = [422, "shareSizeControl"];
  expect(await order("early", "buy", { quantity: 900 })).toBe(201);
  await venue.set("controls", { mostShares: 500 });
  expect((await venue.CORR.order("a", "buy", { quantity: 501 })).body).toMatchObject({
    rule: "IM-6200-1(a)",
    message: "501 shares are over the member's limit of 500 (IM-6200-1(a))",
  });
  expect(await order("a", "buy", { quantity: 500 })).toBe(201);
  expect(await replace("a", { quantity: 501 })).toEqual(refused);
  expect(await replace("early", { quantity: 800 })).toBe(200);
  expect(await quote({ bid: "9.00", bidSize: 300, bidReserve: 300 })).toEqual(refused);
  await venue.set("controls", { mostShares: null });
  expect(await order("b", "buy", { quantity: 501 })).toBe(201);
});

it("limits an order's value exactly, with a low sale at the bid and a market order at the last price (h)", async () => {
  const refused = [422, "notionalControl"];
  await venue.set("controls", { mostNotional: "1000" });
  expect(await order("a", "buy")).toBe(201);
  expect(await replace("a", { price: "10.01" })).toEqual(refused);
  expect(await order("b", "sell", { quantity: 101, price: "9.50" })).toEqual(refused);
  expect(await order("c", "buy", { quantity: 101, price: undefined, orderType: "market" })).toEqual(refused);
  const raised = { type: "replace", symbol: "AAPL", clientOrderId: "d", quantity: 200 };
  expect(await batch([terms("d", "buy"), raised, terms("e", "buy")])).toEqual([201, refused, 201]);
});

it("refuses an ISO (b), yet gives the retry of an accepted order its first answer", async () => {
  const first = await venue.CORR.order("a", "buy", { iso: true });
  await venue.set("controls", { refuseIso: true });
  expect(await order("b", "buy", { iso: true })).toEqual([422, "isoControl"]);
  expect(await venue.CORR.order("a", "buy", { iso: true })).toMatchObject({ status: 200, body: first.body });
});

it("refuses the same terms under another id for five seconds, in any process (j)", async () => {
  await venue.set("controls", { refuseDuplicates: true });
  expect([await order("a", "buy"), await order("a", "buy")]).toEqual([201, 200]);
  venue.api = createApi({ ...venue.services });
  await venue.moveClock("10:00:04.999");
  expect(await order("b", "buy", { timeInForce: "SDAY" })).toEqual([422, "duplicateControl"]);
  const other = { quantity: 200 };
  expect(await batch([terms("c", "buy", other), terms("d", "buy", other)])).toEqual([201, [422, "duplicateControl"]]);
  await venue.moveClock("10:00:05");
  expect(await order("b", "buy")).toBe(201);
});

it("takes the operator's maximum for routed orders (g), and 9.5 million shares in five seconds over all (i)", async () => {
  const routed = (id, symbol, quantity = 950_000) => terms(id, "buy", { symbol, quantity, route: "SCAN" });
  expect(await batch([routed("a", "AAPL", 25_001)])).toEqual([[422, "routedVolume"]]);
  await venue.operator.patch("/v1/admin/risk/CORR", { mostRoutedShares: 950_000 });
  const five = (symbol) => ["1", "2", "3", "4", "5"].map((id) => routed(id, symbol));
  expect(await batch(five("AAPL"))).toEqual(Array(5).fill(201));
  const another = createApi({ ...venue.services });
  const { body } = await another(
    httpEvent("POST", "/v1/orders/batch", venue.CORR.key, { commands: [...five("MSFT"), routed("6", "MSFT", 1)] }),
  );
  expect(JSON.parse(body).results.map(outcomeOf)).toEqual([...Array(5).fill(201), [422, "routedVolume"]]);
  expect(await replace("1", { quantity: 950_001 })).toEqual([422, "routedVolume"]);
  expect(await order("plain", "buy")).toBe(201);
  await venue.moveClock("10:00:05");
  expect(await batch([routed("7", "MSFT")])).toEqual([201]);
});

it("makes no store call for a member without settings, on a warm order or in the projector", async () => {
  const now = Date.now();
  venue.services.epochMillis = () => now;
  await venue.set("levels", { grossNotional: "1000000" });
  await venue.WXYZ.order("warm", "buy");
  await runRiskJobs(venue);
  const calls = [];
  venue.services.intercept = (call, send) => {
    calls.push(JSON.stringify(call.input));
    return send();
  };
  await venue.WXYZ.order("plain", "buy");
  await venue.WXYZ.order("routed", "buy", { route: "SCAN" });
  await runRiskJobs(venue);
  expect(calls.length).toBeGreaterThan(0);
  expect(calls.filter((call) => /"(risk|exposure\/)/.test(call))).toEqual([]);
});

it("names the cause of a bad setting", async () => {
  for (const grossExecuted of ["0", "-5", "1e9", "1.00001", true]) {
    const { status, body } = await venue.CORR.patch("/v1/risk/CORR/levels", { grossExecuted });
    expect([status, body.detail]).toEqual([400, expect.stringContaining("grossExecuted must be a positive amount")]);
  }
  const { levels } = await venue.set("levels", { grossExecuted: "999999999999999.9999" });
  expect(levels.grossExecuted).toBe("999999999999999.9999");
});
