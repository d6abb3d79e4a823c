import { because } from "../../cause.ts";
import type { CancelCommand, ReplaceCommand } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import { isFullCancel } from "../../orders/checks.ts";
import type { Order } from "../../orders/order.ts";
import { orderType } from "../../orders/types/order-type.ts";
import { BUY } from "../../prices.ts";
import { formatDay, formatTimeOfDay, type Nanos } from "../../time.ts";
import { afterClose, areCancelsFrozen, CANCEL_DEADLINE, isPending, sinceClose } from "./timetable.ts";

const SELLING = "6300(b)(1)(A)";
const BUYING = "6300(b)(1)(B)";

const UNSCHEDULED = because("noCross", SELLING, "this symbol's listing schedules no EVI cross");
const UNPRICED = because("priceRequired", "6300(a)(4)", "a buy order for the EVI cross must have a price");
const NOT_ISSUER = because("notIssuer", SELLING, "only the member that acts for the issuer can sell, and not short");
const SECOND_OFFER = because("alreadyOffered", SELLING, "the issuer has a single sell order, and it is already open");
const UNMODIFIABLE = because(
  "modificationNotAllowed",
  BUYING,
  "a buy order can be cancelled in full, but not modified",
);
const FROZEN = because("frozenForCross", "6300(b)(1)(C)", "no order can be cancelled from the tenth extension");

/** Eligible Interest, which waits unseen for the cross. It takes the name that a `limit` order is processed under. */
export const eviOrder = orderType({
  name: "priceToComply",
  title: "an EVI order",
  rule: "6300(a)(4)",
  limit: "optional",
  attributes: [],
  restsIn: () => "held",
});

export function hasOffer(market: Market): boolean {
  return market.books.held.asks.best !== null;
}

function clockTime(market: Market, length: Nanos): string {
  return formatTimeOfDay(afterClose(market, length).nanos);
}

export function orderRefusal(market: Market, order: Order): Cause | undefined {
  const terms = market.listing.evi;
  if (terms === undefined) return UNSCHEDULED;
  if (!isPending(market)) {
    const day = formatDay(terms.date);
    return because("noCross", BUYING, `orders are taken on ${day} alone, until the EVI cross is held or cancelled`);
  }
  if (order.sign === BUY) return order.limit === null ? UNPRICED : undefined;
  if (order.mpid !== terms.agent || order.side !== "sell") return NOT_ISSUER;
  return hasOffer(market) ? SECOND_OFFER : undefined;
}

function offerChangeRefusal(market: Market, cancelsAll: boolean): Cause | undefined {
  const [deadline, rule, change] = cancelsAll ? [CANCEL_DEADLINE, "6300(c)(i)", "cancelled"] : [0, SELLING, "modified"];
  if (sinceClose(market) < deadline) return undefined;
  return because("frozenForCross", rule, `the issuer's order cannot be ${change} from ${clockTime(market, deadline)}`);
}

export function changeRefusal(
  market: Market,
  order: Order,
  command: CancelCommand | ReplaceCommand,
): Cause | undefined {
  const cancelsAll = isFullCancel(order, command);
  const isMarkedShort = command.type === "replace" && (command.side ?? "sell") !== "sell";
  if (order.sign !== BUY) return isMarkedShort ? NOT_ISSUER : offerChangeRefusal(market, cancelsAll);
  if (!cancelsAll) return UNMODIFIABLE;
  return areCancelsFrozen(market) ? FROZEN : undefined;
}
