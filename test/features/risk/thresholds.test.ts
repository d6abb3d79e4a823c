import { expect, it } from "vitest";
import { outcomeOf, runRiskJobs, useRiskVenue } from "./risk-venue.ts";

const venue = useRiskVenue();

async function reviews() {
  await runRiskJobs(venue);
  return (await venue.ABCD.get("/v1/risk/CORR/reviews")).body.reviews.reverse();
}

it("pre-alerts at 70%, and notifies every firm in the service of an exceeded threshold (6120(b)(2), (3))", async () => {
  await venue.operator.post("/v1/admin/members", { mpid: "OTHR", role: "orderEntry", clearingFirm: "ECNX" });
  await venue.ECNX.patch("/v1/risk/OTHR/thresholds", { sales: "1" });
  await venue.set("thresholds", { purchases: "10000", sales: "10000" }, "ABCD");
  await venue.trade("sell", 699);
  await venue.trade("buy", 700, "MSFT");
  expect(await venue.notices()).toMatchObject([{ kind: "preAlert", measure: "purchases", exposure: "7000.00" }]);
  await venue.trade("buy", 301);
  expect((await venue.notices()).slice(1)).toMatchObject([{ kind: "thresholdExceeded", exposure: "10010.00" }]);
  const notices = await venue.notices("ECNX");
  expect(notices.map(({ message, exposure }) => [message.slice(0, 12), exposure])).toEqual([
    ["CORR is over", undefined],
  ]);
  expect(outcomeOf(await venue.trade("buy", 1))).toBe(201);
});

it("reviews a sizeable trade only once a threshold is exceeded, though the projector takes all at once", async () => {
  await venue.set("thresholds", { purchases: "5000", sizeableLimit: "2000" }, "ABCD");
  for (const quantity of [300, 400, 199, 200]) await venue.trade("buy", quantity);
  expect(await reviews()).toMatchObject([{ quantity: 200, limit: "sizeableLimit", decision: null }]);
});

it("gives the clearing firm 15 minutes for a trade at the single trade limit (6120(b)(6))", async () => {
  await venue.set("thresholds", { singleTradeLimit: "3000", byDefault: "decline" }, "ABCD");
  for (const quantity of [299, 300, 400]) await venue.trade("sell", quantity);
  const [first, second] = await reviews();
  const decide = async (who, { reviewId }, decision) =>
    outcomeOf(await venue[who].patch(`/v1/risk/CORR/reviews/${reviewId}`, { decision }));
  await venue.moveClock("10:14:59");
  expect(await decide("CORR", first, "accept")).toEqual([403, "notResponsible"]);
  expect(await decide("ABCD", first, "accept")).toBe(200);
  expect(await decide("ABCD", first, "decline")).toEqual([409, "alreadyDecided"]);
  await venue.moveClock("10:15");
  expect(await decide("ABCD", second, "accept")).toEqual([409, "reviewOver"]);
  expect(await reviews()).toMatchObject([
    { decision: "accept", byDefault: false },
    { decision: "decline", byDefault: true },
  ]);
});
