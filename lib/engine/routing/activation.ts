import { byTime } from "../book/book.ts";
import { withdraw } from "../book/posting.ts";
import type { Market } from "../market.ts";
import type { Order } from "../orders/order.ts";
import { processOrder } from "../orders/processing.ts";
import type { Timer } from "../schedule/timer.ts";

/** Rule 4703(a)(7): the order is held until the hour that it names, if that is still to come today. */
export function scheduleActivation(market: Market, order: Order, activateAt = order.attributes.activateAt ?? 0): void {
  if (activateAt <= market.now.nanos) return;
  const activatesAt = { day: market.now.day, nanos: activateAt };
  order.note({ activatesAt });
  market.activations.watch(order);
  market.wakeBy(activatesAt);
}

export const activation: Timer = {
  due: (market) => market.activations.next(),
  fire(market) {
    for (const order of market.activations.takeDue(market.now).sort(byTime)) {
      withdraw(market, order);
      order.note({ activatesAt: undefined });
      order.stamp = market.newStamp();
      processOrder(market, order);
    }
  },
};
