import { BUY, SELL } from "../../../engine/prices.ts";
import { type Bot, priceBehind } from "../bot.ts";

/** Another exchange: a protected quote around the same fair value, and trades at it. It honours our halts. */
export function otherMarket(venue: string, spreadsBehind: number): Bot {
  let lastQuote = "";
  return {
    act(step) {
      const { symbol, random, profile, halted } = step;
      const [bid, ask] = [priceBehind(step, BUY, spreadsBehind), priceBehind(step, SELL, spreadsBehind)];
      const quote = halted ? "none" : `${bid} ${ask}`;
      if (quote !== lastQuote) {
        const [bidSize, askSize] = [random.lots(2 * profile.usualShares), random.lots(2 * profile.usualShares)];
        step.send({ type: "awayQuote", symbol, venue, ...(!halted && { bid, bidSize, ask, askSize }) });
        lastQuote = quote;
      }
      for (const quantity of halted ? [] : random.arrivals(0.15 * step.expectedOrders, profile.usualShares, 1)) {
        step.send({
          type: "awayTrade",
          symbol,
          venue,
          price: priceBehind(step, random.chance(0.5) ? BUY : SELL, 0),
          quantity,
        });
      }
    },
  };
}
