import { Exchange, type MarketEvent } from "crossbook";
import { dayOf, Engine, type EngineEvent, timeOfDay } from "crossbook/engine";

const order = { type: "order", symbol: "ABCD", quantity: 100, price: "10.00" } as const;
const exchange = new Exchange();
exchange.apply({ ...order, mpid: "BUYR", clientOrderId: "b", side: "buy" });
const events: MarketEvent[] = exchange.apply({ ...order, mpid: "SELR", clientOrderId: "s", side: "sell" });

const engine = new Engine("ABCD");
const at = { day: dayOf(2026, 3, 2), nanos: timeOfDay(10, 0) };
engine.apply({ type: "list", at });
const entered: EngineEvent[] = engine.apply({
  type: "order",
  at,
  mpid: "BUYR",
  clientOrderId: "b",
  side: "buy",
  quantity: 100,
  price: 100_000,
});

export function mistakes(): void {
  // @ts-expect-error There is no such side.
  exchange.apply({ ...order, mpid: "BUYR", clientOrderId: "c", side: "hold" });
  // @ts-expect-error The engine needs a time.
  engine.apply({ type: "tick" });
}

const prices = events.flatMap((event) => (event.type === "trade" ? [event.price] : []));
console.log(JSON.stringify({ prices, entered: entered[0]?.type }));
