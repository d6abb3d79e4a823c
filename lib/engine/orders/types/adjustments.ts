import { because } from "../../cause.ts";
import { heldTo, isBeyond } from "../../prices.ts";
import { describeQuote, type Protection } from "../../protections/protected-quotes.ts";
import { formatPrice, type Price } from "../../units.ts";
import type { Order } from "../order.ts";
import type { Adjustment } from "./order-type.ts";

/** The ways in which an order's price is kept from locking or crossing a protected quote. */
type Adjuster = (order: Order, price: Price, protection: Protection | null, rule: string) => Adjustment | null;

function adjusted(price: Price, displayPrice: Price | null, rule: string, sentence: string): Adjustment {
  return { price, displayPrice, heldBy: "away", cause: because("protectedQuote", rule, sentence) };
}

export const displayBehind: Adjuster = ({ sign }, price, protection, rule) => {
  if (protection === null || !isBeyond(sign, price, protection.furthestDisplay)) return null;
  const display = protection.furthestDisplay;
  const sentence = `displayed at ${formatPrice(display)} so as not to lock ${describeQuote(sign, protection)}`;
  return adjusted(heldTo(sign, price, protection.furthest), display, rule, sentence);
};

export const moveBehind: Adjuster = ({ sign }, price, protection, rule) => {
  if (protection === null || !isBeyond(sign, price, protection.furthestDisplay)) return null;
  const display = protection.furthestDisplay;
  const sentence = `repriced to ${formatPrice(display)} so as not to lock ${describeQuote(sign, protection)}`;
  return adjusted(display, display, rule, sentence);
};

export const lockHidden: Adjuster = ({ sign }, price, protection, rule) => {
  if (protection === null || !isBeyond(sign, price, protection.furthest)) return null;
  const sentence = `repriced to ${formatPrice(protection.furthest)} so as not to cross ${describeQuote(sign, protection)}`;
  return adjusted(protection.furthest, null, rule, sentence);
};

export const hideAndLock: Adjuster = ({ sign }, price, protection, rule) => {
  if (protection === null || !isBeyond(sign, price, protection.furthestDisplay)) return null;
  const hidden = heldTo(sign, price, protection.furthest);
  const sentence = `hidden at ${formatPrice(hidden)} so as not to lock ${describeQuote(sign, protection)}`;
  return adjusted(hidden, null, rule, sentence);
};
