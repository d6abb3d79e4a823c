import { describe, expect, it } from "vitest";
import { terms, useVenue } from "../../support/api.ts";

const venue = useVenue();
const typesOf = (events) => events.map((event) => event.type);
const accepted = async () => (await venue.events()).filter((event) => event.type === "accepted");

describe("entering an order", () => {
  it("answers 201 with the order and its executions", async () => {
    await venue.WXYZ.order("s", "sell", { quantity: 40 });
    const { status, headers, body } = await venue.ABCD.order("b", "buy");
    expect([status, headers.location]).toEqual([201, "/v1/orders/AAPL/b"]);
    expect(body.order).toMatchObject({ clientOrderId: "b", price: "10.00", openQuantity: 60, executedQuantity: 40 });
    expect(typesOf(body.events)).toEqual(expect.arrayContaining(["accepted", "trade"]));
  });

  it("gives a retry the first answer, after a fill and a restart, however its terms are spelt", async () => {
    const first = await venue.ABCD.order("b", "buy");
    await venue.WXYZ.order("s", "sell");
    venue.restart();
    const before = await venue.events();
    for (const spelling of [{}, { price: 10 }]) {
      const retry = await venue.ABCD.order("b", "buy", spelling);
      expect([retry.status, retry.body]).toEqual([200, first.body]);
    }
    expect(await venue.events()).toEqual(before);
  });

  it("enters one order when retries race the first attempt", async () => {
    const answers = await Promise.all(Array.from({ length: 8 }, () => venue.ABCD.order("b", "buy")));
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 200, 200, 200, 200, 200, 200, 201]);
    expect(new Set(answers.map(({ text }) => text)).size).toBe(1);
    expect(await accepted()).toHaveLength(1);
  });

  it("recognizes a retry of an order that stayed open overnight, and frees the id of one that expired", async () => {
    const first = await venue.ABCD.order("lives", "buy", { timeInForce: "GTC" });
    await venue.ABCD.order("ends", "buy");
    await venue.moveClock("2026-03-03 10:00");
    const retry = await venue.ABCD.order("lives", "buy", { timeInForce: "GTC" });
    expect([retry.status, retry.body]).toEqual([200, first.body]);
    expect((await venue.ABCD.order("ends", "buy")).status).toBe(201);
  });

  it("answers 409 for the same id with other terms, but not to another member", async () => {
    await venue.ABCD.order("b", "buy");
    for (const other of [{ quantity: 200 }, { side: "sell" }, { attributable: true }, { timeInForce: "IOC" }]) {
      const { status, body } = await venue.ABCD.order("b", "buy", other);
      expect([status, body.reason]).toEqual([409, "duplicateOrderId"]);
    }
    expect((await venue.WXYZ.order("b", "buy")).status).toBe(201);
  });

  it("answers 422 with the reason, rule and message where the rules refuse, and leaves the id free", async () => {
    const { status, headers, body } = await venue.ABCD.order("b", "buy", { price: "10.001" });
    const { reason, rule, message } = (await venue.events()).at(-1);
    expect([status, headers["content-type"]]).toEqual([422, "application/problem+json"]);
    expect(body).toMatchObject({ reason, rule, message, detail: message });
    expect((await venue.ABCD.order("b", "buy")).status).toBe(201);
  });

  it("answers 202 with a Location when asked to, or when the matcher is late", async () => {
    venue.restart({ memberMillis: 20, operatorMillis: 20 });
    venue.services.deliverTo(null);
    const asked = await venue.ABCD.post("/v1/orders", terms("a", "buy"), { prefer: "respond-async" });
    const late = await venue.ABCD.order("b", "buy");
    expect([asked.status, asked.headers["preference-applied"], late.status]).toEqual([202, "respond-async", 202]);
    venue.restart();
    expect((await venue.ABCD.order("b", "buy")).status).toBe(200);
    expect((await venue.ABCD.get(asked.headers.location)).body.order.openQuantity).toBe(100);
  });

  it("puts the member's role in the command", async () => {
    venue.services.deliverTo(null);
    await venue.WXYZ.post("/v1/orders", terms("a", "buy"), { prefer: "respond-async" });
    expect(JSON.parse(venue.services.queued[0].body).commands).toMatchObject([{ mpid: "WXYZ", role: "orderEntry" }]);
  });

  it.each([
    ["BRK.B", "a/b c"],
    ["ABR$D", "50%#?&+"],
    ["AAPL", "batch"],
    ["AAPL", "-"],
    ["AAPL", "/../#1 "],
    ["AAPL", "__proto__"],
    ["AAPL", "%2F é€😀"],
  ])("finds %s %s at its Location", async (symbol, id) => {
    const { headers } = await venue.ABCD.order(id, "buy", { symbol });
    expect((await venue.ABCD.get(headers.location)).body.order).toMatchObject({ symbol, clientOrderId: id });
    expect((await venue.ABCD.get(`/v1/orders/${symbol}/${encodeURIComponent(id)}`)).status).toBe(200);
    const asApiGatewayHandsIt = headers.location.replace(/^[^?]*/, decodeURIComponent);
    expect((await venue.ABCD.delete(asApiGatewayHandsIt)).body.order.status).toBe("cancelled");
  });
});

describe("changing an order", () => {
  it("replaces, cancels in part, and cancels", async () => {
    await venue.ABCD.order("b", "buy", { quantity: 500 });
    const replaced = await venue.ABCD.patch("/v1/orders/AAPL/b", { price: "9.99", quantity: 400 });
    expect(replaced.body.order).toMatchObject({ price: "9.99", openQuantity: 400 });
    expect((await venue.ABCD.delete("/v1/orders/AAPL/b?quantity=100")).body.order.openQuantity).toBe(300);
    expect((await venue.ABCD.delete("/v1/orders/AAPL/b", { quantity: 100 })).body.order.openQuantity).toBe(200);
    expect((await venue.ABCD.delete("/v1/orders/AAPL/b")).body.order).toMatchObject({ status: "cancelled" });
    expect((await venue.ABCD.delete("/v1/orders/AAPL/b")).status).toBe(422);
  });

  it("answers 404 for another member's order just as for none", async () => {
    const tries = () => [
      venue.WXYZ.get("/v1/orders/AAPL/b"),
      venue.WXYZ.patch("/v1/orders/AAPL/b", { quantity: 1 }),
      venue.WXYZ.delete("/v1/orders/AAPL/b"),
    ];
    const without = await Promise.all(tries());
    await venue.ABCD.order("b", "buy");
    expect(await Promise.all(tries())).toEqual(without);
    expect(without.map(({ status }) => status)).toEqual([404, 404, 404]);
    expect((await venue.ABCD.get("/v1/orders/AAPL/b")).body.order.openQuantity).toBe(100);
  });

  it("cancels an on-close order after the cut-off only as an error correction", async () => {
    await venue.ABCD.order("c", "buy", { orderType: "MOC", price: undefined });
    await venue.moveClock("15:56");
    expect((await venue.ABCD.delete("/v1/orders/AAPL/c")).status).toBe(422);
    expect((await venue.ABCD.delete("/v1/orders/AAPL/c?errorCorrection=true")).body.order.status).toBe("cancelled");
  });

  it("says that a cancel waits for the opening cross", async () => {
    await venue.moveClock("2026-03-03 09:00");
    await venue.ABCD.order("e", "buy", { timeInForce: "MDAY" });
    await venue.moveClock("09:29");
    const { status, body } = await venue.ABCD.delete("/v1/orders/AAPL/e");
    expect([status, typesOf(body.events), body.order.openQuantity]).toEqual([200, ["suspended"], 100]);
    await venue.moveClock("09:30");
    expect((await venue.ABCD.get("/v1/orders/AAPL/e")).body.order.status).toBe("cancelled");
  });

  it("says how many events did not fit the answer", async () => {
    const order = (_, id) => ({ type: "order", mpid: "ABCD", ...terms(String(id).padEnd(64, "€"), "buy") });
    await venue.operator.post("/v1/admin/commands?events=none", { commands: Array.from({ length: 9000 }, order) });
    const { events, omittedEvents } = (await venue.ABCD.delete("/v1/orders")).body;
    expect(events.length + omittedEvents).toBe(9000);
  });

  it("cancels all of a member's orders, in one symbol or in all", async () => {
    for (const symbol of ["AAPL", "MSFT", "BRK.B"]) await venue.ABCD.order("b", "buy", { symbol });
    await venue.WXYZ.order("b", "buy");
    const symbolsOf = ({ body }) => body.events.map((event) => event.symbol);
    expect(symbolsOf(await venue.ABCD.delete("/v1/orders?symbol=MSFT"))).toEqual(["MSFT"]);
    expect(symbolsOf(await venue.ABCD.delete("/v1/orders"))).toEqual(["AAPL", "BRK.B"]);
    expect((await venue.WXYZ.get("/v1/orders/AAPL/b")).body.order.openQuantity).toBe(100);
  });
});

describe("a batch", () => {
  it("gives each command the answer that it would get alone", async () => {
    const commands = [
      terms("a", "buy"),
      terms("m", "buy", { symbol: "MSFT" }),
      { type: "replace", symbol: "AAPL", clientOrderId: "a", quantity: 50 },
      terms("bad", "buy", { price: "10.001" }),
      terms("a", "sell"),
      terms("a", "buy"),
      { type: "cancel", symbol: "MSFT", clientOrderId: "m" },
      { type: "cancel", symbol: "AAPL", clientOrderId: "none" },
    ];
    const { results } = (await venue.ABCD.post("/v1/orders/batch", { commands })).body;
    expect(results.map(({ status }) => status)).toEqual([201, 201, 200, 422, 409, 200, 200, 404]);
    expect(results.map(({ order }) => order?.openQuantity ?? null)).toEqual([100, 100, 50, null, null, 100, 0, null]);
  });

  it.each([
    [terms("b", "buy", { prise: "1" }), 400, "commands[1].prise"],
    [terms("b", "buy", { symbol: "NONE" }), 422, "commands[1].symbol"],
    [{ type: "halt", symbol: "AAPL" }, 400, "commands[1].type"],
  ])("sends nothing if one command is bad", async (bad, status, field) => {
    const { body } = await venue.ABCD.post("/v1/orders/batch", { commands: [terms("a", "buy"), bad] });
    expect(body).toMatchObject({ status, errors: [{ field }] });
    expect(await venue.events()).toEqual([]);
  });
});
