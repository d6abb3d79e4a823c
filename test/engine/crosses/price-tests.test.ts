import { describe, expect, it } from "vitest";
import { as, lasting, marketAt } from "../support/market.ts";

const early = (listing) => marketAt("09:00:00", listing);
const openAt = (market, price) =>
  market.buy("b", 100, price, as("LOO")).sell("s", 100, price, as("LOO")).at("09:30:00");
const opens = (market, price) => openAt(market, price).crosses().length === 1;
const soldAt = (at, price) => early().at(at).buy("b0", 1, price).sell("s0", 1, price);

describe("the opening price tests, Rule 4752(d)(2)(F)", () => {
  it.each([
    ["10.00", "11.00", "11.01"],
    ["10.00", "9.00", "8.99"],
    ["2.00", "2.50", "2.51"],
  ])("A: after a close of %s, %s passes and %s fails", (previousClose, near, far) => {
    expect(opens(early({ previousClose }), near)).toBe(true);
    expect(opens(early({ previousClose }), far)).toBe(false);
  });

  it("B: measures from our last sale after 9:15, even an odd lot", () => {
    expect(opens(soldAt("09:16:00", "20.00"), "22.00")).toBe(true);
    expect(opens(soldAt("09:16:00", "20.00"), "22.01")).toBe(false);
    expect(opens(soldAt("09:14:59", "20.00"), "22.00")).toBe(false);
  });

  it("C: measures a rise from our bid, and a fall from our offer", () => {
    expect(opens(early().buy("q", 100, "20.00"), "22.00")).toBe(true);
    expect(opens(early().buy("q", 100, "20.00"), "22.01")).toBe(false);
    expect(opens(early().sell("q", 100, "22.50"), "22.00")).toBe(false);
    expect(opens(early().sell("q", 100, "6.00"), "5.40")).toBe(true);
  });

  it("C: measures from the bid when there is no close", () => {
    expect(opens(early({ previousClose: undefined }).buy("q", 100, "5.00"), "5.10")).toBe(true);
  });

  it("cancels the cross's orders on failure, and opens with the rest", () => {
    const market = openAt(early().buy("early", 100, "5.00", lasting("MDAY")).buy("stays", 100, "4.00"), "20.00");
    expect(market.cancellations().sort()).toEqual(["b", "early", "s"].map((id) => `${id} 100 openingPriceTest`));
    expect(market.bids()).toEqual(["stays 100 @ 4.00"]);
    expect(market.last("status").phase).toBe("marketHours");
  });
});
