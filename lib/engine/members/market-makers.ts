import { byTime } from "../book/book.ts";
import { because } from "../cause.ts";
import type { MarketMakerCommand } from "../commands.ts";
import type { Market } from "../market.ts";
import { cancelOrder } from "../orders/changes.ts";

/** Rules 4612 to 4620: publishes a market maker's standing. One that is not active has no quote and no Market Maker Peg. */
export function handleMarketMaker(market: Market, { at, mpid, standing, mode = "normal" }: MarketMakerCommand): void {
  market.announce({ type: "marketMaker", mpid, standing, mode });
  if (standing === "active") return;
  market.state.quoters = market.state.quoters.filter((quoter) => quoter.mpid !== mpid);
  const quoting = market.orders.of(mpid).filter(({ notes, type }) => notes.isQuote || type.name === "marketMakerPeg");
  const cause = because("notMarketMaker", "4619", `cancelled, as the market maker is ${standing}`);
  for (const { clientOrderId } of quoting.sort(byTime))
    cancelOrder(market, { type: "cancel", at, mpid, clientOrderId }, cause);
}
