import { because } from "../../cause.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { closedRefusal, priceRefusal, sizeRefusal } from "../../orders/checks.ts";
import { inRoundLots, linkageOf } from "./linkage.ts";
import type { PreOpeningCommand, PreOpeningResponseCommand } from "./types.ts";

const RULE = "4708(a)(1)";
const BACKWARD = because("invalidPrice", RULE, "the range's low must not be above its high");
const NOT_A_MARKET_MAKER = because("roleNotAllowed", RULE, "an order entry firm cannot respond before an opening");
const ODD_LOT = because("invalidSize", RULE, "a response must be for round lots");

/** The message goes to every member that has entered a quote in the symbol. */
export function handlePreOpening(market: Market, command: PreOpeningCommand): void {
  const { at: _, ...message } = command;
  const { venue, kind, low = 0, high = low } = message;
  const refusal = closedRefusal(market) ?? (low > high ? BACKWARD : undefined);
  if (refusal !== undefined) {
    market.reject(command, refusal);
    return;
  }
  const { opening } = linkageOf(market);
  if (kind !== "oneSided" && !opening.includes(venue)) opening.push(venue);
  for (const mpid of [null, ...market.state.quoters.map(({ mpid }) => mpid)]) market.announce({ ...message, mpid });
}

function responseRefusal(market: Market, command: PreOpeningResponseCommand): Cause | undefined {
  const { role, venue, quantity, price } = command;
  if (role === "orderEntry") return NOT_A_MARKET_MAKER;
  if (!market.state.its?.opening.includes(venue))
    return because("noPreOpening", RULE, `${venue} has not asked for responses, or has opened since`);
  const odd = inRoundLots(market, quantity) === quantity ? undefined : ODD_LOT;
  return sizeRefusal(quantity) ?? odd ?? priceRefusal(market.rules.ticks, price);
}

export function handlePreOpeningResponse(market: Market, command: PreOpeningResponseCommand): void {
  const { type, mpid, venue, side, quantity, price } = command;
  const refusal = responseRefusal(market, command);
  if (refusal === undefined) market.announce({ type, mpid, venue, side, quantity, price });
  else market.reject(command, refusal);
}

/** A market's trade shows that it has opened. */
export function endPreOpening({ state: { its } }: Market, venue: string): void {
  if (its !== undefined) its.opening = its.opening.filter((each) => each !== venue);
}
