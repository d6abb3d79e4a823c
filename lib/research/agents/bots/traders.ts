import { BUY, SELL, type Sign } from "../../../engine/prices.ts";
import { parsePrice } from "../../../protocol/fields.ts";
import { type Bot, limitAt, priceBehind, randomSide, type Step } from "../bot.ts";
import { RestingOrders } from "../resting-orders.ts";

const MAX_VALUE_ORDERS = 12;

function takeLiquidity(step: Step, mpid: string, sign: Sign, quantity: number, spreadsThrough: number): void {
  const price = priceBehind(step, sign === BUY ? SELL : BUY, spreadsThrough);
  step.order(mpid, sign, { quantity, price, timeInForce: "SIOC" });
}

/** Buys and sells at random, at times in odd lots. */
export function noiseTrader(mpid: string): Bot {
  return {
    act(step) {
      const { random, expectedOrders, profile } = step;
      if (step.halted) return;
      for (const shares of random.arrivals(0.7 * expectedOrders, profile.usualShares)) {
        takeLiquidity(
          step,
          mpid,
          randomSide(random),
          random.chance(0.2) ? Math.ceil(shares * random.fraction()) : shares,
          1,
        );
      }
    },
  };
}

/** Chases a price that has left its recent average. */
export function momentumTrader(mpid: string): Bot {
  return {
    act(step) {
      const { random, expectedOrders, profile, trend } = step;
      if (step.halted || Math.abs(trend) < 1) return;
      for (const shares of random.arrivals(0.3 * expectedOrders, 1.5 * profile.usualShares, 1)) {
        takeLiquidity(step, mpid, trend > 0 ? BUY : SELL, shares, 2);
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
    act(step) {
      const { random, profile, halted, fair, spread } = step;
      for (const resting of both) resting.cancelStale(step);
      const expected = halted ? step.elapsedSeconds / 3 : 0.2 * step.expectedOrders;
      for (const quantity of random.arrivals(expected, (halted ? 5 : 2) * profile.usualShares, 2)) {
        const sign = randomSide(random);
        const resting = sign === BUY ? books.buyer : books.seller;
        if (resting.all.length >= MAX_VALUE_ORDERS) continue;
        const price = limitAt(sign, fair + spread * (random.normal() + sign * (halted ? 1 : -0.5)));
        const expiresAtSeconds = step.nowSeconds + (halted ? random.between(120, 600) : random.between(15, 90));
        const orderType = !halted && random.chance(0.25) ? "nonDisplayed" : "limit";
        resting.enter(step, { sign, price: parsePrice(price), expiresAtSeconds }, { quantity, price, orderType });
      }
    },
    onEvent(event) {
      for (const resting of both) resting.onEvent(event);
    },
    get trackedOrders() {
      return both.flatMap((resting) => resting.all).length;
    },
  };
}
