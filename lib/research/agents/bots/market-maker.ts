import { BUY, SELL } from "../../../engine/prices.ts";
import { type Bot, priceBehind } from "../bot.ts";

/** Keeps a two-sided quote, `spreadsBehind` the best. It shows a part of its size, and holds the rest in reserve. */
export function marketMaker(mpid: string, spreadsBehind: number): Bot {
  let lastQuote = "";
  return {
    act(step) {
      const { symbol, random, profile, expectedOrders } = step;
      const [bid, ask] = [priceBehind(step, BUY, spreadsBehind), priceBehind(step, SELL, spreadsBehind)];
      // Unchanged prices are sent again now and then, as a side may have traded away.
      if (
        lastQuote === `${bid} ${ask}` &&
        !random.chance(spreadsBehind === 0 ? expectedOrders + 0.1 : expectedOrders / 4)
      )
        return;
      lastQuote = `${bid} ${ask}`;
      const [bidSize, askSize] = [random.lots(2 * profile.usualShares), random.lots(2 * profile.usualShares)];
      const reserve = profile.usualShares * Math.min(500, Math.ceil(2 * expectedOrders));
      const sides = { bid, bidSize, bidReserve: reserve, ask, askSize, askReserve: reserve };
      step.send({ type: "quote", symbol, mpid, role: "marketMaker", timeInForce: "SDAY", ...sides });
    },
  };
}
