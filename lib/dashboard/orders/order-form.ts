// The order ticket's values, and the order that they make.

import type { NewOrder, OrderTypeTerms } from "../../client/index.ts";
import type { OrderTypeName, Side, TimeInForce } from "../../engine/commands.ts";
import { parseShares } from "../components/fields.tsx";
import { ATTRIBUTES, type AttributeValues, offeredAttributes } from "./attributes.ts";

/** The ticket as typed. */
export interface OrderForm {
  readonly side: Side;
  readonly quantity: string;
  readonly price: string;
  readonly orderType: OrderTypeName;
  readonly timeInForce: TimeInForce;
  readonly expireAt: string;
  readonly clientOrderId: string;
  readonly attributes: AttributeValues;
}

export const BLANK_FORM: OrderForm = {
  side: "buy",
  quantity: "100",
  price: "",
  orderType: "priceToComply",
  timeInForce: "SDAY",
  expireAt: "",
  clientOrderId: "",
  attributes: {},
};

/** The selected time-in-force if the order type allows it, and otherwise the first that it allows. */
export function timeInForceOf(form: OrderForm, type: OrderTypeTerms): TimeInForce | undefined {
  return type.timesInForce.includes(form.timeInForce) ? form.timeInForce : type.timesInForce[0];
}

/** A pegged order's price is an optional limit (Rule 4703(d)). */
export function priceRequirement(form: OrderForm, type: OrderTypeTerms): OrderTypeTerms["price"] {
  const isPegged = Boolean(form.attributes.peg) && type.name !== "midpointPegPostOnly";
  return isPegged && type.price === "required" ? "optional" : type.price;
}

/** The attributes that the ticket shows. A value left in a hidden field is not sent. */
export function attributesOf({ attributes }: OrderForm, type: OrderTypeTerms): Partial<NewOrder> {
  const names = offeredAttributes(type, attributes).filter((name) => attributes[name]);
  return Object.fromEntries(
    names.map((name) => {
      const value = attributes[name];
      return [name, ATTRIBUTES[name].input === "shares" ? parseShares(String(value)) : value];
    }),
  );
}

export function orderOf(symbol: string, form: OrderForm, type: OrderTypeTerms, generatedId: string): NewOrder {
  const timeInForce = timeInForceOf(form, type);
  return {
    symbol,
    clientOrderId: form.clientOrderId || generatedId,
    side: form.side,
    quantity: parseShares(form.quantity),
    price: type.price === "none" ? undefined : form.price || undefined,
    orderType: type.name,
    timeInForce,
    expireAt: timeInForce === "SHEX" || timeInForce === "GTT" ? form.expireAt : undefined,
    ...attributesOf(form, type),
  };
}

export function newClientOrderId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(4));
  return `web-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}
