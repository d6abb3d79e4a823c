import { expect, it } from "vitest";
import { useVenue } from "../../support/api.ts";

const venue = useVenue();
const ofType = (events, wanted) => events.filter(({ type }) => type === wanted);

it("explains a cross to the operator, and to no member", async () => {
  const path = "/v1/admin/symbols/AAPL/crosses";
  expect((await venue.operator.get(path)).body).toEqual({ explanations: [] });
  await venue.ABCD.order("b", "buy", { orderType: "LOC", quantity: 300 });
  await venue.WXYZ.order("s", "sell", { orderType: "LOC" });
  await venue.moveClock("2026-03-02 16:00:00");
  const { explanations } = (await venue.operator.get(path)).body;
  expect(explanations).toMatchObject([{ kind: "close", price: "10.00" }]);
  expect(explanations[0].levels).toContainEqual({
    price: "10.00",
    demand: 300,
    supply: 100,
    executed: 100,
    imbalance: 200,
  });
  expect([(await venue.ABCD.get(path)).status, (await venue.nobody.get(path)).status]).toEqual([403, 401]);
  expect(ofType((await venue.ABCD.get("/v1/symbols/AAPL/events?limit=1000")).body.events, "explanation")).toEqual([]);
  expect((await venue.operator.get("/v1/admin/symbols/NONE/crosses")).status).toBe(404);
});
