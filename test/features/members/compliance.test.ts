import { expect, it } from "vitest";
import { Feeds } from "../../../lib/core/streaming/feeds.ts";
import { Engine } from "../../../lib/engine/index.ts";
import { complianceView } from "../../../lib/features/members/compliance/totals.ts";
import { ComplianceTracker } from "../../../lib/features/members/compliance/tracker.ts";
import { parseInstant } from "../../../lib/protocol/eastern.ts";
import { toEngineCommand } from "../../../lib/protocol/to-engine.ts";
import { terms, useVenue } from "../../support/api.ts";

const { day } = parseInstant("2026-03-02 00:00", 0);
const quote = (bid, ask, more) => ({ type: "quote", mpid: "MAKR", bid, ask, ...more });
const away = (bid, ask) => ({ type: "awayQuote", venue: "ARCA", bid, ask });
const standing = (name, mode) => ({ type: "marketMaker", mpid: "MAKR", standing: name, mode });
const trade = (id) =>
  ["buy", "sell"].map((side) => ({ type: "order", mpid: side.toUpperCase(), ...terms(id, side, { price: "10.01" }) }));

function eventsOf(script) {
  const engine = new Engine("AAPL");
  return Object.entries({ "09:00": [{ type: "list", previousClose: "10.00", luld: false }], ...script }).flatMap(
    ([time, commands]) => commands.flatMap((one) => engine.apply(toEngineCommand(one, parseInstant(time, day)))),
  );
}

/** The day's report, which must be the same if the tracker is saved and restored after every event. */
function report(script) {
  const [whole, restored] = [false, true].map((isRestored) => {
    let tracker = new ComplianceTracker();
    for (const event of eventsOf(script)) {
      tracker.apply(event);
      if (isRestored) tracker = new ComplianceTracker(...Object.values(JSON.parse(JSON.stringify(tracker.save()))));
    }
    tracker.advanceTo(parseInstant("20:00", day));
    return complianceView(day, tracker.totalsOn(day)[0]);
  });
  expect(restored).toEqual(whole);
  const spells = whole.spells.map(({ from, until, bid, ask }) => [from.slice(11, 16), until.slice(11, 16), bid, ask]);
  return { ...whole, spells };
}

it("counts market hours with a round lot on both sides (4613(a)(1))", () => {
  const script = {
    "09:10": [quote("9.90", "10.10")],
    "10:00": [quote("9.90", "10.10", { bidSize: 99 })],
    "10:39": [quote("9.90", "10.10")],
    "12:00": [quote(), quote("9.91", "10.09")],
  };
  expect(report(script)).toMatchObject({
    obligedSeconds: 23_400,
    twoSidedSeconds: 21_060,
    compliantPercent: 90,
    spells: [["10:00", "10:39", "missing", null]],
  });
});

it("takes a new bid within 8%, and lets it stand to 9.5% (4613(a)(2)(A))", () => {
  const script = {
    "10:00": [away("10.00", "10.50"), ...trade("t"), quote("9.19", "10.60")],
    "10:10": [quote("9.20", "10.60")],
    "10:20": [away("10.16", "10.50")],
    "10:30": [away("10.17", "10.50")],
    "10:40": [away("10.16", "10.50")],
    "10:50": [away("10.00", "10.50")],
  };
  expect(report(script).spells).toEqual([
    ["10:00", "10:10", "tooFar", null],
    ["10:30", "10:50", "tooFar", null],
  ]);
});

it("narrows the percentage from 9:45 to 15:35, and asks no price before the first trade (4613(a)(2)(D))", () => {
  const wide = [away("10.00", "10.02"), quote("9.90", "11.50")];
  expect(report({ "09:10": wide, "09:31": trade("t") }).spells).toEqual([["09:45", "15:35", null, "tooFar"]]);
  expect(report({ "09:10": wide, "11:00": trade("t") }).spells).toEqual([["11:00", "15:35", null, "tooFar"]]);
});

it("leaves out halts, excused time and the ten minutes after it (4619(g))", () => {
  const script = {
    "09:10": [quote("9.90", "10.10")],
    "11:00": [standing("excused")],
    "12:00": [standing("active")],
    "12:15": [quote("9.90", "10.10")],
    "15:00": [{ type: "halt" }],
  };
  expect(report(script)).toMatchObject({
    obligedSeconds: 260 * 60,
    spells: [["12:10", "12:15", "missing", "missing"]],
  });
});

it("finds no breach in Market Maker Pegs, nor in a stabilizing bid", () => {
  const peg = (side) => ({
    type: "order",
    mpid: "MAKR",
    ...terms(side, side, { orderType: "marketMakerPeg", price: side === "buy" ? "11.00" : "10.00" }),
  });
  const pegged = { "09:10": [away("10.00", "10.02"), peg("buy"), peg("sell")], "09:31": trade("t") };
  expect(report({ ...pegged, "11:00": [away("10.50", "10.52")] }).compliantPercent).toBe(100);
  expect(report({ "09:10": [standing("active", "stabilizing"), quote("9.90")] }).compliantPercent).toBe(100);
});

it("marks a market maker's rows in the montage (4619(e), 4624)", () => {
  const [feeds, messages] = [new Feeds("AAPL"), []];
  const script = {
    "09:10": [quote("9.90"), standing("active", "passive"), standing("active"), standing("active", "penalty")],
  };
  feeds.apply(eventsOf(script), new Map([["montage", messages]]));
  expect(messages.map(({ mode }) => mode)).toEqual([undefined, "passive", undefined, "penalty"]);
  expect(feeds.snapshot("montage")).toMatchObject([{ mpid: "MAKR", mode: "penalty" }]);
});

const venue = useVenue();

it("reports past and idle days, the same from its checkpoint, and to each member its own", async () => {
  const read = async (who, date) =>
    (await venue[who].get(`/v1/symbols/AAPL/compliance?date=${date}`)).body.marketMakers;
  for (const who of ["ABCD", "ECNX"])
    await venue[who].post("/v1/quotes", { symbol: "AAPL", bid: "9.90", ask: "10.10" });
  await venue.moveClock("2026-03-04 10:00");
  await venue.run(
    ...Array.from({ length: 300 }, (_, id) => ({ type: "order", mpid: "WXYZ", ...terms(`${id}`, "buy") })),
  );
  const first = await read("operator", "2026-03-02");
  expect(first).toMatchObject([{ mpid: "ABCD", obligedSeconds: 6 * 3600, compliantPercent: 100 }]);
  expect(await read("ABCD", "2026-03-02")).toEqual(first);
  expect(await read("WXYZ", "2026-03-02")).toEqual([]);
  expect(await read("ABCD", "2026-03-03")).toMatchObject([
    { obligedSeconds: 23_400, compliantPercent: 0, breaches: 1 },
  ]);
  expect(await read("ABCD", "2026-03-04")).toMatchObject([{ obligedSeconds: 1_800 }]);
});
