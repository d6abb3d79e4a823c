import { BUY, SELL } from "../../../engine/prices.ts";
import { type Bot, behind } from "../turn.ts";

/** Keeps a two-sided quote, `spreadsBehind` the best. It shows a part of its size, and holds the rest in reserve. */
export function marketMaker(mpid: string, spreadsBehind: number): Bot {
  let shown = "";
  return {
    act(turn) {
      const { symbol, dice, character, flow } = turn;
      const [bid, ask] = [behind(turn, BUY, spreadsBehind), behind(turn, SELL, spreadsBehind)];
      // Unchanged prices are sent again now and then, as a side may have traded away.
      if (shown === `${bid} ${ask}` && !dice.chance(spreadsBehind === 0 ? flow + 0.1 : flow / 4)) return;
      shown = `${bid} ${ask}`;
      const [bidSize, askSize] = [dice.lots(2 * character.usualShares), dice.lots(2 * character.usualShares)];
      const reserve = character.usualShares * Math.min(500, Math.ceil(2 * flow));
      const sides = { bid, bidSize, bidReserve: reserve, ask, askSize, askReserve: reserve };
      turn.send({ type: "quote", symbol, mpid, role: "marketMaker", timeInForce: "SDAY", ...sides });
    },
  };
}
