import { expect, it } from "vitest";
import { useVenue } from "../../support/api.ts";

const venue = useVenue({ start: "2026-03-02 09:00", symbols: ["AAPL", { symbol: "OLD", rulebook: "2004" }] });

async function readOrderTypes(who = "WXYZ", symbol = "AAPL") {
  const { hours, orderTypes } = (await venue[who].get(`/v1/symbols/${symbol}/order-types`)).body;
  return { hours, ...Object.fromEntries(orderTypes.map((type) => [type.name, type])) };
}

it("offers order types by role, edition and hour", async () => {
  const early = await readOrderTypes();
  expect(early.hours.marketOpen).toBe("2026-03-02T09:30:00.000000000-05:00");
  expect(early.MOO).toMatchObject({ price: "none", timesInForce: ["MIOC"], refusal: null });
  expect(early.marketMakerPeg.refusal).toContain("only a market maker");
  expect(early.midpointPegPostOnly.refusal).toContain("4702(b)(5)(C)");
  expect((await readOrderTypes("ABCD")).marketMakerPeg.timesInForce.sort()).toEqual(["GTMC", "MDAY", "SDAY", "SHEX"]);
  expect(await readOrderTypes("WXYZ", "OLD")).not.toHaveProperty("MELO");

  await venue.moveClock("10:00");
  const open = await readOrderTypes();
  expect(open.MOO.refusal).toContain("before 09:28:00");
  expect([open.market.refusal, open.midpointPegPostOnly.refusal]).toEqual([null, null]);
  expect(open.nonDisplayed.pegs).toContain("midpoint");
  await venue.run({ type: "halt", symbol: "AAPL" });
  expect((await readOrderTypes()).nonDisplayed.pegs).not.toContain("midpoint");

  await venue.moveClock("17:00");
  expect((await readOrderTypes()).priceToComply.timesInForce).not.toContain("MDAY");
  await venue.moveClock("2026-03-07 10:00");
  expect(await readOrderTypes()).toMatchObject({
    hours: null,
    priceToComply: { refusal: expect.stringContaining("closed") },
  });
});
