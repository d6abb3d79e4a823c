import { describe, expect, it } from "vitest";
import { Exchange } from "../../../lib/protocol/exchange.ts";
import { terms, useVenue } from "../../support/api.ts";

const order = (id, side, more) => ({ type: "order", mpid: "MMMM", ...terms(id, side, more) });

describe("on a manual clock", () => {
  const venue = useVenue({ symbols: [], start: "2026-03-02 09:00", edition: "2020" });

  it("gives the events that the same commands give in a file", async () => {
    const commands = [
      { type: "list", symbol: "AAPL", previousClose: "10.00", at: "09:00:00" },
      order("a", "buy", { symbol: "NEW" }),
      order("b", "buy", { orderType: "LOO", at: "09:10:00" }),
      order("c", "sell", { symbol: "NEW" }),
      order("d", "sell", { orderType: "LOO" }),
      { type: "tick", at: "09:31:00" },
      order("e", "buy", { at: "2026-03-03 10:00:00" }),
      { type: "book", symbol: "NEW", at: "11:00:00" },
    ];
    const exchange = new Exchange();
    const expected = commands.flatMap((command) => exchange.apply(command));
    const { events } = (await venue.run(...commands)).body;
    for (const symbol of ["AAPL", "NEW"]) {
      const own = (event) => event.symbol === symbol;
      expect(events.filter(own)).toEqual(expected.filter(own));
    }
    expect(events.filter(({ type }) => type === "accepted").map((event) => event.clientOrderId)).toEqual([..."abcde"]);
    expect((await venue.nobody.get("/v1/clock")).body.now).toBe("2026-03-03T11:00:00.000000000-05:00");
  });

  it("lets time pass in symbols that the commands do not name", async () => {
    await venue.run(order("b", "buy", { orderType: "LOO" }), order("s", "sell", { orderType: "LOO" }));
    await venue.run({ type: "list", symbol: "MSFT", at: "09:00:01" });
    const { events } = (await venue.run({ type: "book", symbol: "MSFT", at: "2026-03-02 09:31:00" })).body;
    expect(
      events
        .filter(({ type }) => type === "status")
        .map(({ symbol }) => symbol)
        .sort(),
    ).toEqual(["AAPL", "MSFT"]);
  });

  it("answers a move of the clock once the cross has happened, and stamps the next order with it", async () => {
    await venue.run({ type: "list", symbol: "AAPL", previousClose: "10.00" });
    await venue.ABCD.order("b", "buy", { orderType: "LOO" });
    await venue.WXYZ.order("s", "sell", { orderType: "LOO" });
    const { body } = await venue.moveClock("09:45");
    expect(body.events.find(({ type }) => type === "cross")).toMatchObject({ price: "10.00", quantity: 100 });
    expect((await venue.ABCD.get("/v1/orders/AAPL/b")).body.order.status).toBe("filled");
    expect((await venue.ABCD.order("n", "buy")).body.events[0].time).toBe(body.now);
    expect((await venue.moveClock("09:44")).body).toMatchObject({ status: 409, errors: [{ field: "to" }] });
  });

  it("keeps a symbol's terms when the engine refuses new ones", async () => {
    await venue.run({ type: "list", symbol: "AAPL", roundLot: 10 }, order("b", "buy"));
    expect((await venue.run({ type: "list", symbol: "AAPL", roundLot: 50 })).body.counts).toEqual({ rejected: 1 });
    expect((await venue.nobody.get("/v1/symbols")).body.symbols).toMatchObject([{ symbol: "AAPL", roundLot: 10 }]);
  });

  it("answers with the chosen events, and names those that do not fit Lambda's answer", async () => {
    const commands = Array.from({ length: 14_000 }, (_, index) => order(String(index).padEnd(60, "."), "buy"));
    const { body, text } = await venue.run(...commands);
    expect(Buffer.byteLength(JSON.stringify({ body: text }))).toBeLessThan(6_000_000);
    expect(body.counts.accepted).toBe(14_000);
    const [{ after, through }] = body.omitted;
    expect([after, through]).toEqual([body.events.at(-1).seq, Object.values(body.counts).reduce((a, b) => a + b)]);
    const rest = await venue.operator.get(`/v1/symbols/AAPL/events?after=${after}&limit=1`);
    expect(rest.body.events).toMatchObject([{ seq: after + 1 }]);

    const trades = await venue.operator.post("/v1/admin/commands?events=trade", { commands: [order("s", "sell")] });
    expect(trades.body.events).toMatchObject([{ type: "trade" }]);
  });
});

describe("on a running clock", () => {
  const venue = useVenue({ clock: "60x", edition: "2004" });

  it("ignores `at`", async () => {
    const { events } = (await venue.run(order("b", "buy", { at: "2030-01-02 11:00:00" }))).body;
    expect(events.at(-1).time).toMatch(/^2026-03-02T/);
  });

  it("lists a new symbol under the venue's edition", async () => {
    const { events } = (await venue.run({ type: "list", symbol: "ONE" }, { type: "book", symbol: "TWO" })).body;
    expect(events.filter(({ type }) => type === "listed")).toMatchObject([{ rulebook: "2004" }, { rulebook: "2004" }]);
  });

  it("reads nothing from the venue's table for a warm order", async () => {
    const now = Date.now();
    venue.services.epochMillis = () => now;
    await venue.ABCD.order("a", "buy");
    const tables = [];
    venue.services.intercept = (call, send) => tables.push(call.input.table) && send();
    expect((await venue.ABCD.order("b", "buy")).status).toBe(201);
    expect(new Set(tables)).toEqual(new Set(["journal"]));
  });
});
