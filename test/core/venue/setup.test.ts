import { describe, expect, it } from "vitest";
import { newClock, realTime, venueNow, venueTime } from "../../../lib/core/venue/clock.ts";
import { parseVenueConfig } from "../../../lib/core/venue/config.ts";
import { authenticate, keyIdOf, revokeKey } from "../../../lib/core/venue/keys.ts";
import { allListings } from "../../../lib/core/venue/listings.ts";
import { setUpVenue } from "../../../lib/core/venue/setup.ts";
import { formatInstant, parseInstant } from "../../../lib/protocol/eastern.ts";
import { useVenue } from "../../support/api.ts";

describe("the venue file", () => {
  it("has defaults, and reads its own result", () => {
    const config = parseVenueConfig({ symbols: ["AAPL"] });
    expect(config).toEqual({ symbols: [{ symbol: "AAPL" }], edition: "2020", clock: "real" });
    expect(parseVenueConfig(config)).toEqual(config);
  });

  it.each([
    [{ symbols: ["A", { symbol: "A" }] }, "symbols[1].symbol must be unique"],
    [{ symbols: [{ symbol: "A", lot: 1 }] }, "symbols[0].lot is not a known field"],
    [{ symbols: [], clock: "0.0x" }, "clock must be"],
    [{ symbols: [], start: "09:25" }, "start must be an Eastern date and time"],
  ])("refuses %j", (file, message) => {
    expect(() => parseVenueConfig(file)).toThrow(message);
  });
});

describe("a scaled clock", () => {
  it("turns real time into the venue's and back, across a change of the clocks", () => {
    const clock = newClock("60x", parseInstant("2026-03-08 01:30", 0), 1_000_000);
    const later = venueTime(clock, 1_060_000);
    expect(formatInstant(later)).toBe("2026-03-08T03:30:00.000000000-04:00");
    expect(realTime(clock, later)).toBe(1_060_000);
  });
});

describe("setting a venue up again", () => {
  const venue = useVenue({ symbols: ["AAPL"] });

  it("adds symbols, keeps the clock, and revives no revoked key", async () => {
    const { services, operator } = venue;
    await venue.moveClock("12:00");
    await revokeKey(services, keyIdOf(operator.key), "test");
    await setUpVenue(services, parseVenueConfig({ symbols: ["MSFT"] }), operator.key);
    expect((await allListings(services)).map(({ symbol }) => symbol)).toEqual(["AAPL", "MSFT"]);
    expect(formatInstant(await venueNow(services))).toBe("2026-03-02T12:00:00.000000000-05:00");
    expect(await authenticate(services, operator.key)).toBeUndefined();
  });
});
