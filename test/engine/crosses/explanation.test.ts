import { describe, expect, it } from "vitest";
import { as, marketAt, openMarket } from "../support/market.ts";

const enter = (market, terms) =>
  market.buy("b1", 300, "10.03", terms).buy("b2", 200, "10.01", terms).sell("s", 400, "10.00", terms);
const keptBy = ({ steps }) => steps.map(({ kept }) => kept.map(({ low, high }) => `${low} to ${high}`).join());

describe("the explanation of a cross", () => {
  it("gives supply and demand at each entered price, and what each step kept", () => {
    const explanation = enter(openMarket(), as("LOC")).at("16:00:00").last("explanation");
    expect(explanation).toMatchObject({ kind: "close", price: "10.01" });
    expect(explanation.levels).toEqual([
      { price: "10.03", demand: 300, supply: 400, executed: 300, imbalance: -100 },
      { price: "10.01", demand: 500, supply: 400, executed: 400, imbalance: 100 },
      { price: "10.00", demand: 500, supply: 400, executed: 400, imbalance: 100 },
    ]);
    expect(keptBy(explanation)).toEqual(["10.00 to 10.01", "10.00 to 10.01", "10.01 to 10.01", "10.01 to 10.01"]);
  });

  it.each([
    ["open", () => enter(marketAt("09:00:00"), as("LOO"))],
    ["close", () => enter(openMarket(), as("LOC"))],
    ["halt", () => enter(openMarket().send("halt")).send("resume")],
  ])("foretells the %s cross on request, and trades nothing", (kind, entered) => {
    const market = entered().send("explain");
    const { price } = market.last("explanation");
    expect(market.last("explanation").kind).toBe(kind);
    expect(market.trades()).toEqual([]);
    expect(market.at("16:00:00").last("cross")).toMatchObject({ kind, price });
  });

  it("names the threshold as a step when it holds the price back", () => {
    const market = openMarket().buy("bid", 100, "9.90").sell("ask", 100, "10.10");
    market.buy("b", 500, null, as("MOC")).sell("s", 400, "12.00", as("LOC"));
    expect(market.send("explain").last("explanation").steps[0].name).toBe("withinThreshold");
  });

  it("has no price when nothing would trade", () => {
    expect(openMarket().send("explain").last("explanation")).toMatchObject({ price: null, levels: [] });
  });
});
