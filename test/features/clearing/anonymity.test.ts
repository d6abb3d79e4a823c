import { describe, expect, it } from "vitest";
import { useVenue } from "../../support/api.ts";
import { fileOf, matchingOrders, report, runAccepted } from "./trades-and-reports.ts";

const venue = useVenue();
const contras = async (who) => (await report(venue[who], "trades")).map(({ contra }) => contra);
const consent = (who, tradeId) => venue[who].post("/v1/clearing/consents", { symbol: "AAPL", tradeId });
const disclose = (body) => venue.operator.post("/v1/admin/clearing/disclosures", body);
const twoTrades = () =>
  runAccepted(venue, matchingOrders("ABCD", "WXYZ", 100, "10.00"), matchingOrders("ABCD", "WXYZ", 100, "10.00"));

describe("a contra party (4760)", () => {
  it("is in none of a member's reports, and known to the operator ((a), (b)(2))", async () => {
    await twoTrades();
    const reports = await Promise.all(["trades", "obligations", "fees"].map((name) => report(venue.ABCD, name)));
    expect(JSON.stringify(reports) + (await fileOf(venue.ABCD))).not.toContain("WXYZ");
    expect(await contras("operator")).toEqual(["WXYZ", "ABCD", "WXYZ", "ABCD"]);
  });

  it("is named once its clearing firm's trades are not guaranteed ((b)(1))", async () => {
    await venue.operator.post("/v1/admin/members", { mpid: "INTR", role: "orderEntry", clearingFirm: "ECNX" });
    await runAccepted(
      venue,
      matchingOrders("ABCD", "INTR", 100, "10.00"),
      matchingOrders("ABCD", "WXYZ", 100, "10.00"),
    );
    await disclose({ ground: "ceasedToAct", mpid: "ECNX" });
    expect([await contras("ABCD"), await contras("ECNX")]).toEqual([["INTR", null], [null]]);
  });

  it("is named on a court's order ((b)(2))", async () => {
    await twoTrades();
    await disclose({ ground: "legalOrder", symbol: "AAPL", tradeId: 2 });
    expect(await contras("ABCD")).toEqual([null, "WXYZ"]);
  });

  it("is named when both consent, for that trade alone ((b)(3))", async () => {
    await twoTrades();
    await consent("ABCD", 1);
    expect((await consent("ECNX", 1)).body).toMatchObject({ status: 404, reason: "unknownTrade" });
    expect([...(await contras("ABCD")), ...(await contras("WXYZ"))]).toEqual([null, null, null, null]);
    await consent("WXYZ", 1);
    expect([...(await contras("ABCD")), ...(await contras("WXYZ"))]).toEqual(["WXYZ", null, "ABCD", null]);
  });

  it("is named if it is the member itself, unless the member says not to ((b)(4))", async () => {
    await runAccepted(venue, matchingOrders("ABCD", "ABCD", 100, "10.00"));
    expect(await contras("ABCD")).toEqual(["ABCD", "ABCD"]);
    await venue.ABCD.post("/v1/clearing/instructions", { revealOwnTrades: false });
    expect(await contras("ABCD")).toEqual([null, null]);
  });
});
