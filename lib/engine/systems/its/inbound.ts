import { bestDisplayed } from "../../book/inside.ts";
import { because } from "../../cause.ts";
import type { OrderKey } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { priceRefusal, sizeRefusal } from "../../orders/checks.ts";
import { enterOrder } from "../../orders/entry.ts";
import { BUY, isBeyond, opposite, quoteName, SELL, type Sign } from "../../prices.ts";
import { isMarketOpen } from "../../schedule/hours.ts";
import { formatPrice, type Price } from "../../units.ts";
import { inRoundLots } from "./linkage.ts";
import { passesTickTest } from "./tick-test.ts";
import type { CommitmentCommand } from "./types.ts";

const OBVIOUS_ERROR_PERCENT = 20;

const NOT_OPEN = because("marketClosed", "4708(b)(3)", "declined, as the market is closed or halted");
const REPEATED = because("duplicateOrderId", "4708(b)(1)", "declined, as this commitmentId was used today");
const SHORT_SALE = because("tickTest", "4708(b)(2)", "declined, as it would be a short sale on a minus tick");

/** No member's MPID has a hyphen, so none is taken for the sender. */
function keyOf({ venue, commitmentId }: CommitmentCommand): OrderKey {
  return { mpid: `ITS-${venue}`, clientOrderId: commitmentId };
}

function signOf({ side }: CommitmentCommand): Sign {
  return side === "buy" ? BUY : SELL;
}

/** What is plainly wrong with its size, or with the worst price at which it could execute. */
function obviousError(market: Market, command: CommitmentCommand, price: Price | null): string | undefined {
  const { quantity } = command;
  if (sizeRefusal(quantity) !== undefined || inRoundLots(market, quantity) !== quantity)
    return `${quantity} shares is not a size in round lots`;
  if (price === null) return undefined;
  if (priceRefusal(market.rules.ticks, price) !== undefined) return `${formatPrice(price)} is not a valid price`;
  const reference = market.state.today.lastConsolidatedSale ?? market.state.previousClose;
  const percent = market.listing.obviousErrorPercent ?? OBVIOUS_ERROR_PERCENT;
  if (reference === null || Math.abs(price - reference) * 100 <= reference * percent) return undefined;
  return `${formatPrice(price)} is more than ${percent}% from the last sale of ${formatPrice(reference)}`;
}

/** The price at which the commitment is entered, or why it is declined. One at the market takes our quote's. */
function entryPrice(market: Market, command: CommitmentCommand): Price | Cause {
  const sign = signOf(command);
  const quoted = bestDisplayed(market, opposite(sign));
  const price = command.price ?? quoted;
  const best = market.continuous.contra(sign).best?.price;
  if (!isMarketOpen(market)) return NOT_OPEN;
  if (market.orders.isTaken(keyOf(command))) return REPEATED;
  const error = obviousError(market, command, price);
  if (error !== undefined) return because("obviousError", "4708(b)(1)", `declined, as ${error}`);
  if (price === null || best === undefined || isBeyond(sign, best, price))
    return because("noQuote", "4708(b)(3)", `declined, as there is no ${quoteName(opposite(sign))} at its price`);
  return command.side === "sellShort" && !passesTickTest(market, best) ? SHORT_SALE : price;
}

/** Rule 4708(b): a commitment that is not declined is an immediate order of the market that sent it. */
export function handleCommitment(market: Market, command: CommitmentCommand): void {
  const { at, venue, commitmentId, side, quantity } = command;
  const verdict = entryPrice(market, command);
  if (typeof verdict !== "number") {
    market.announce({ type: "commitmentDeclined", venue, commitmentId, ...market.cite(verdict) });
    return;
  }
  const terms = { side, quantity, price: verdict, timeInForce: "MIOC" } as const;
  enterOrder(market, { type: "order", at, ...keyOf(command), ...terms }, { isCommitment: true });
}
