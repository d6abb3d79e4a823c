import { instantOf } from "../../../lib/client/demo/demo-market.ts";
import { after, isBefore, SECOND } from "../../../lib/engine/index.ts";
import { toEngineEvent } from "../../../lib/formats/itch/engine-event.ts";
import { Exchange, formatInstant, parsePrice, timeOfDay } from "../../../lib/index.ts";
import { SymbolBots } from "../../../lib/research/agents/symbol-bots.ts";

/** The events of one symbol's bots on the bare engine. */
export function* demoEvents(listing, { seed = 1, stepSeconds = 1, from = "09:00", until = "16:01" } = {}) {
  const { symbol } = listing;
  const [exchange, crowd] = [new Exchange(), new SymbolBots(symbol, seed)];
  const hours = { open: timeOfDay(9, 30), close: timeOfDay(16) };
  const sight = { hours, phase: "closed", halted: false, price: parsePrice(listing.previousClose), lastTradeId: 0 };
  let at = instantOf(`2026-03-02 ${from}`);
  function* apply(command) {
    for (const event of exchange.applyValid({ ...command, symbol, at: formatInstant(at) })) {
      if (event.type === "status") Object.assign(sight, { phase: event.phase, halted: event.halted });
      if (event.type === "trade") Object.assign(sight, { price: parsePrice(event.price), lastTradeId: event.tradeId });
      crowd.onEvent(event);
      yield toEngineEvent(event);
    }
  }
  yield* apply({ type: "list", ...listing });
  for (const end = instantOf(until, at.day); isBefore(at, end); ) {
    at = after(at, stepSeconds * SECOND);
    yield* apply({ type: "tick" });
    for (const command of crowd.act({ ...sight, at })) yield* apply(command);
  }
}
