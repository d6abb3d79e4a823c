import { describe, expect, it } from "vitest";
import { useVenue } from "../../support/api.ts";

const venue = useVenue();
const ofType = (events, wanted) => events.filter(({ type }) => type === wanted);
const summary = async (symbol) => (await venue.nobody.get(`/v1/symbols/${symbol}`)).body;

describe("an IPO (4120(c)(8))", () => {
  const act = (member, action) => member.post("/v1/symbols/NEWCO/ipo", { action });

  async function reachPreLaunch() {
    const symbol = "NEWCO";
    await venue.run(
      { type: "halt", symbol, reason: "ipo", price: "20.00", underwriter: "ABCD" },
      { type: "resume", symbol },
    );
    await venue.WXYZ.order("b", "buy", { symbol, price: "21.00" });
    await venue.ECNX.order("s", "sell", { symbol, price: "21.00" });
    expect((await act(venue.ABCD, "ready")).status).toBe(422);
    await venue.moveClock("2026-03-02 10:10:01");
  }

  it("is launched by its underwriter, who alone sees the expected price", async () => {
    await reachPreLaunch();
    expect((await act(venue.WXYZ, "ready")).text).toContain("roleNotAllowed");
    expect((await act(venue.nobody, "ready")).status).toBe(401);
    expect((await act(venue.ABCD, "approve")).text).toContain("noExpectedPrice");
    expect((await act(venue.ABCD, "ready")).body.events).toMatchObject([{ type: "expectedPrice", price: "21.00" }]);
    const seenBy = async (client) =>
      ofType((await client.get("/v1/symbols/NEWCO/events?limit=1000")).body.events, "expectedPrice").length;
    expect([await seenBy(venue.ABCD), await seenBy(venue.WXYZ)]).toEqual([1, 0]);
    for (const subpath of ["", "/events?limit=1000"])
      expect((await venue.nobody.get(`/v1/symbols/NEWCO${subpath}`)).text).not.toContain("expectedPrice");
    expect((await act(venue.ABCD, "approve")).status).toBe(200);
    expect(ofType(await venue.events("NEWCO"), "cross")).toMatchObject([
      { kind: "ipo", price: "21.00", quantity: 100 },
    ]);
    expect(await summary("NEWCO")).toMatchObject({ halted: false });
  });

  it("refuses an unknown symbol or action", async () => {
    expect((await act(venue.ABCD, "ready")).status).toBe(404);
    expect((await venue.ABCD.post("/v1/symbols/AAPL/ipo", { action: "launch" })).status).toBe(400);
  });
});
