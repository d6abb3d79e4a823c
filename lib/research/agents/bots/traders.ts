import { BUY, SELL, type Sign } from "../../../engine/prices.ts";
import { parsePrice } from "../../../protocol/fields.ts";
import { RestingOrders } from "../resting-orders.ts";
import { type Bot, behind, eitherSide, limitAt, type Turn } from "../turn.ts";

const MAX_VALUE_ORDERS = 12;

function take(turn: Turn, mpid: string, sign: Sign, quantity: number, spreadsThrough: number): void {
  const price = behind(turn, sign === BUY ? SELL : BUY, spreadsThrough);
  turn.order(mpid, sign, { quantity, price, timeInForce: "SIOC" });
}

/** Buys and sells for no reason, at times in odd lots. */
export function noiseTrader(mpid: string): Bot {
  return {
    act(turn) {
      const { dice, flow, character } = turn;
      if (turn.halted) return;
      for (const shares of dice.arrivals(0.7 * flow, character.usualShares)) {
        take(turn, mpid, eitherSide(dice), dice.chance(0.2) ? Math.ceil(shares * dice.fraction()) : shares, 1);
      }
    },
  };
}

/** Chases a price that has left its recent average. */
export function momentumTrader(mpid: string): Bot {
  return {
    act(turn) {
      const { dice, flow, character, trend } = turn;
      if (turn.halted || Math.abs(trend) < 1) return;
      for (const shares of dice.arrivals(0.3 * flow, 1.5 * character.usualShares, 1)) {
        take(turn, mpid, trend > 0 ? BUY : SELL, shares, 2);
      }
    },
  };
}

/**
 * Bids or offers at its own rough estimate of the fair value, and waits a while. In a halt its estimates differ more
 * and its orders pile up, which makes the reopening cross.
 */
export function valueTrader(mpids: Readonly<Record<"buyer" | "seller", string>>): Bot {
  const books = { buyer: new RestingOrders(mpids.buyer), seller: new RestingOrders(mpids.seller) };
  const both = Object.values(books);
  return {
    act(turn) {
      const { dice, character, halted, fair, spread } = turn;
      for (const resting of both) resting.cancelStale(turn);
      const expected = halted ? turn.seconds / 3 : 0.2 * turn.flow;
      for (const quantity of dice.arrivals(expected, (halted ? 5 : 2) * character.usualShares, 2)) {
        const sign = eitherSide(dice);
        const resting = sign === BUY ? books.buyer : books.seller;
        if (resting.all.length >= MAX_VALUE_ORDERS) continue;
        const price = limitAt(sign, fair + spread * (dice.normal() + sign * (halted ? 1 : -0.5)));
        const until = turn.now + (halted ? dice.between(120, 600) : dice.between(15, 90));
        const orderType = !halted && dice.chance(0.25) ? "nonDisplayed" : "limit";
        resting.enter(turn, { sign, price: parsePrice(price), until }, { quantity, price, orderType });
      }
    },
    hear(event) {
      for (const resting of both) resting.hear(event);
    },
    get remembered() {
      return both.flatMap((resting) => resting.all).length;
    },
  };
}
