import type { AttributeName } from "../../commands.ts";
import { marketOrder } from "../../orders/types/market.ts";
import { type OrderType, orderType } from "../../orders/types/order-type.ts";
import { priceToComply } from "../../orders/types/price-to-comply.ts";
import { priceToDisplay } from "../../orders/types/price-to-display.ts";

const NON_DIRECTED: readonly AttributeName[] = ["aiq", "preferenceTo", "autoEx"];
const ON_EX_DATE: readonly AttributeName[] = ["doNotReduce", "doNotIncrease"];
export const DIRECTED: readonly AttributeName[] = ["directTo", "allOrNone", "minAcceptable"];

function withAttributes(
  type: OrderType,
  more: readonly AttributeName[],
  overrides: Partial<OrderType> = {},
): OrderType {
  return orderType({
    ...type,
    ...overrides,
    attributes: [...type.attributes, ...NON_DIRECTED, ...ON_EX_DATE, ...more],
  });
}

/** Rules 4701(c) and (o), and 4706(a)(1)(B). */
export const SUPERMONTAGE_TYPES: readonly OrderType[] = [
  withAttributes(priceToComply, ["summary", ...DIRECTED], { title: "a Non-Attributable order" }),
  withAttributes(priceToDisplay, ["summary"], { title: "an Attributable order", forMarketMakers: false }),
  withAttributes(marketOrder, []),
];
