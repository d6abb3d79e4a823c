import { BUY, SELL } from "../../../engine/prices.ts";
import { type Bot, behind } from "../turn.ts";

/** Another exchange: a protected quote around the same fair value, and trades at it. It honours our halts. */
export function otherMarket(venue: string, spreadsBehind: number): Bot {
  let shown = "";
  return {
    act(turn) {
      const { symbol, dice, character, halted } = turn;
      const [bid, ask] = [behind(turn, BUY, spreadsBehind), behind(turn, SELL, spreadsBehind)];
      const wanted = halted ? "none" : `${bid} ${ask}`;
      if (wanted !== shown) {
        const [bidSize, askSize] = [dice.lots(2 * character.usualShares), dice.lots(2 * character.usualShares)];
        turn.send({ type: "awayQuote", symbol, venue, ...(!halted && { bid, bidSize, ask, askSize }) });
        shown = wanted;
      }
      for (const quantity of halted ? [] : dice.arrivals(0.15 * turn.flow, character.usualShares, 1)) {
        turn.send({
          type: "awayTrade",
          symbol,
          venue,
          price: behind(turn, dice.chance(0.5) ? BUY : SELL, 0),
          quantity,
        });
      }
    },
  };
}
