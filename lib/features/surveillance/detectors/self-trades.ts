import type { EngineEvent } from "../../../engine/events.ts";
import { formatPrice } from "../../../engine/units.ts";
import { groupDigits } from "../../../formats/text/counts.ts";
import type { Finding } from "../alert.ts";
import type { MarketContext } from "./market-context.ts";

/** A trade with one party on both sides. */
export function detectSelfTrade(context: MarketContext, event: EngineEvent): Finding | undefined {
  if (event.type !== "trade" || context.partyOf(event.buy) !== context.partyOf(event.sell)) return undefined;
  const { buy, sell, quantity, price, cross } = event;
  const seller = buy.mpid === sell.mpid ? "itself" : `${sell.mpid}, of the same firm`;
  const where = cross === null ? "" : `, in the ${cross} cross`;
  const summary = `${buy.mpid} bought ${groupDigits(quantity)} shares at ${formatPrice(price)} from ${seller}${where}`;
  const entries = [buy, sell].flatMap(({ orderId }) => context.order(orderId)?.entry ?? []);
  return { kind: "selfTrade", rule: null, mpids: [buy.mpid, sell.mpid], summary, events: [...entries, event] };
}
