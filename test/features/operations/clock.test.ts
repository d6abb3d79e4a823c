import { describe, expect, it } from "vitest";
import { handleWakeUp } from "../../../lib/core/timers/timer.ts";
import { terms, useVenue } from "../../support/api.ts";

describe("a simulated clock", () => {
  const venue = useVenue({ start: "2026-03-02 09:00" });
  const set = async (body) => (await venue.operator.post("/v1/admin/clock", body)).body;
  const shown = async () => (await venue.nobody.get("/v1/clock")).body.now.slice(11, 19);

  it("runs, jumps forward and stops, and never goes back", async () => {
    let millis = Date.now();
    venue.services.epochMillis = () => millis;
    await venue.ABCD.order("b", "buy", { orderType: "LOO" });
    await venue.WXYZ.order("s", "sell", { orderType: "LOO" });
    expect(await set({ speed: 60 })).toMatchObject({ kind: "scaled", speed: 60 });
    millis += 2_000;
    expect(await shown()).toBe("09:02:00");
    expect(await set({ to: "09:01" })).toMatchObject({ status: 409, reason: "clockIsPast" });
    expect(await set({ to: "09:31" })).toMatchObject({ kind: "scaled", speed: 60, counts: { cross: 1 } });
    millis += 1_000;
    expect(await set({ speed: 0 })).toMatchObject({ kind: "manual", speed: 0 });
    millis += 5_000;
    expect(await shown()).toBe("09:32:00");
  });

  it("renews the wake-ups for its new speed", async () => {
    const { services } = venue;
    const millis = Date.now();
    services.epochMillis = () => millis;
    await venue.ABCD.order("b", "buy", { orderType: "LOO" });
    for (const [speed, secondsTo0928] of [
      [2, 840],
      [60, 28],
    ]) {
      services.wakeUps.length = 0;
      await set({ speed });
      await services.nextWrite("journal", "AAPL", 0);
      for (const { body } of services.wakeUps.splice(0)) await handleWakeUp(services, body);
      expect(services.wakeUps).toMatchObject([{ delaySeconds: secondsTo0928 }]);
    }
  });

  it("needs a time or a speed that makes sense", async () => {
    expect(await set({})).toMatchObject({ status: 400, errors: [{ field: "to" }] });
    expect(await set({ speed: -1 })).toMatchObject({ status: 400, errors: [{ field: "speed" }] });
  });
});

describe("a real clock", () => {
  const venue = useVenue({ clock: "real", start: undefined });

  it("cannot be sped up", async () => {
    expect((await venue.operator.post("/v1/admin/clock", { speed: 2 })).body.reason).toBe("clockNotManual");
  });
});

describe.each([
  ["the clock's route", "/v1/admin/clock", { to: "09:31" }],
  ["a command's time", "/v1/admin/commands", { commands: [{ type: "tick", at: "09:31" }] }],
])("a retried move by %s", (_, path, body) => {
  // Among more than a hundred symbols, only those that have something due are ticked.
  const symbols = ["AAPL", ...Array.from({ length: 110 }, (_, n) => `S${n}`)].map((symbol) => ({
    symbol,
    previousClose: "10.00",
  }));
  const venue = useVenue({ symbols, start: "2026-03-02 09:00" });
  const move = () => venue.operator.post(path, body, { "idempotency-key": "once" });
  const onOpen = (symbol) => [
    { type: "order", mpid: "ABCD", ...terms("b", "buy", { symbol, orderType: "LOO" }) },
    { type: "order", mpid: "WXYZ", ...terms("s", "sell", { symbol, orderType: "LOO" }) },
  ];

  it("gives the first answer again, where that was too large to keep", async () => {
    await venue.run(...symbols.slice(0, 10).flatMap(({ symbol }) => onOpen(symbol)));
    const first = await move();
    expect([first.text.length > 200_000, first.body.counts.cross]).toEqual([true, 10]);
    await venue.ABCD.order("later", "buy");
    await venue.moveClock("20:30");
    expect((await move()).body).toEqual(first.body);
  });

  it("gives what fell due, where the first attempt had no answer and other requests advanced the symbols", async () => {
    await venue.run(...onOpen("AAPL"), ...onOpen("S1"));
    const { enqueue } = venue.services;
    venue.services.enqueue = () => Promise.reject(new Error("The queue is down"));
    expect((await move()).status).toBe(500);
    venue.services.enqueue = enqueue;
    await venue.ABCD.order("between", "buy");
    expect((await move()).body.counts).toMatchObject({ cross: 2, trade: 2, imbalance: 240 });
  });
});
