import { describe, expect, it } from "vitest";
import { readClosures, readMarketWide, saveMarketWide } from "../../../lib/core/venue/market-wide.ts";
import { useVenue } from "../../support/api.ts";

const venue = useVenue();
const SYMBOLS = ["AAPL", "ABR$D", "BRK.B", "MSFT"];
const index = (value, more) => ({ type: "index", value, ...more });
const ofType = (events, wanted) => events.filter(({ type }) => type === wanted);
const summary = async (symbol) => (await venue.nobody.get(`/v1/symbols/${symbol}`)).body;

describe("the index (4121)", () => {
  it("halts every symbol once for each level, and sends no command before that", async () => {
    expect((await venue.run(index("4650.01", { previousClose: "5000" }))).body.events).toEqual([]);
    const { events } = (await venue.run(index("4650"))).body;
    const halted = ofType(events, "status").filter(({ halted }) => halted);
    expect([...new Set(halted.map(({ symbol }) => symbol))].sort()).toEqual(SYMBOLS);
    venue.restart();
    expect((await venue.run(index("4900"), index("4600"))).body.events).toEqual([]);
    await venue.run(index("4350"));
    for (const symbol of SYMBOLS) {
      const own = await venue.events(symbol);
      expect(ofType(own, "circuitBreaker").map(({ level }) => level)).toEqual([1, 2]);
      expect(ofType(own, "status").at(-1)).toMatchObject({ halted: true });
    }
  });

  it("measures the next day from the last value", async () => {
    await venue.run(index("4800", { previousClose: "5000" }));
    const tripped = async (...value) => ofType((await venue.run(index(...value))).body.events, "circuitBreaker");
    expect(await tripped("4500", { at: "2026-03-03 10:00:00" })).toEqual([]);
    expect(await tripped("4464")).toHaveLength(SYMBOLS.length);
  });

  it("refuses a first value without a previous close, and the whole request with it", async () => {
    const before = [await venue.events(), (await venue.nobody.get("/v1/clock")).body];
    const answer = await venue.run(
      { type: "list", symbol: "NEW" },
      { type: "closure", date: "2026-03-03" },
      index("4000", { at: "11:00:00" }),
    );
    expect([answer.status, answer.text]).toEqual([400, expect.stringContaining("previousClose")]);
    expect([await venue.events(), (await venue.nobody.get("/v1/clock")).body]).toEqual(before);
    expect((await venue.nobody.get("/v1/symbols/NEW")).status).toBe(404);
    expect(await readMarketWide(venue.services)).toEqual({ closures: [], index: null });
  });

  it("cannot be sent by a member", async () => {
    const commands = [index("4000", { previousClose: "5000" })];
    expect((await venue.ABCD.post("/v1/admin/commands", { commands })).status).toBe(403);
  });
});

describe("a closure", () => {
  const closure = { type: "closure", date: "2026-03-03" };

  it("reaches the listed symbols and later ones", async () => {
    const { events } = (await venue.run(closure)).body;
    expect(ofType(events, "closure").map(({ symbol }) => symbol)).toEqual(SYMBOLS);
    await venue.run({ type: "list", symbol: "LATE" }, { type: "book", symbol: "AUTO" });
    for (const [day, phase, status] of [
      ["03", "closed", 422],
      ["04", "marketHours", 201],
    ]) {
      await venue.moveClock(`2026-03-${day} 10:00:00`);
      for (const symbol of ["AAPL", "LATE", "AUTO"]) {
        expect(await summary(symbol)).toMatchObject({ phase });
        expect((await venue.ABCD.order(`${symbol}${day}`, "buy", { symbol })).status).toBe(status);
      }
    }
  });

  it("reaches a symbol that is listed later in the same request", async () => {
    await venue.run(closure, { type: "list", symbol: "LATE" }, { type: "book", symbol: "AUTO" });
    await venue.moveClock("2026-03-03 10:00:00");
    for (const symbol of ["LATE", "AUTO"]) expect((await venue.ABCD.order(symbol, "buy", { symbol })).status).toBe(422);
  });

  it("is lifted for all of them", async () => {
    await venue.run(closure);
    await venue.run({ type: "list", symbol: "EARLY" });
    await venue.run({ ...closure, lifted: true });
    await venue.run({ type: "list", symbol: "LATE" });
    await venue.moveClock("2026-03-03 10:00:00");
    for (const symbol of ["AAPL", "EARLY", "LATE"])
      expect((await venue.ABCD.order(symbol, "buy", { symbol })).status).toBe(201);
  });

  it("outlasts new terms for a symbol in the same request", async () => {
    await venue.run({ type: "closure", date: "2026-03-05" });
    await venue.run(closure, { type: "list", symbol: "AAPL", previousClose: "10.00" });
    await venue.moveClock("2026-03-03 10:00:00");
    expect((await venue.ABCD.order("a", "buy")).status).toBe(422);
  });

  it("is lifted for a symbol that is listed later in the same request", async () => {
    await venue.run(closure);
    await venue.run({ ...closure, lifted: true }, { type: "list", symbol: "LATE" });
    await venue.moveClock("2026-03-03 10:00:00");
    expect((await venue.ABCD.order("a", "buy", { symbol: "LATE" })).status).toBe(201);
  });

  it("is kept once for each date when requests overlap", async () => {
    const before = await readMarketWide(venue.services);
    for (const one of [{ date: 30_000 }, { date: 30_001 }, { date: 30_000, marketClose: 1 }])
      await saveMarketWide(venue.services, before, { ...before, closures: [one] }, "test");
    expect(await readClosures(venue.services)).toEqual([{ date: 30_001 }, { date: 30_000, marketClose: 1 }]);
  });
});

it.each(["auxiliary", "contingency"])("sends %s to every symbol", async (type) => {
  const { events } = (await venue.run({ type })).body;
  expect(ofType(events, type).map(({ symbol }) => symbol)).toEqual(SYMBOLS);
});
