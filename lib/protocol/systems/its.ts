import { z } from "zod";
import { ROLES, SIDES } from "../../engine/commands.ts";
import { PRE_OPENING_KINDS } from "../../engine/systems/its/types.ts";
import {
  clientOrderIdField,
  expected,
  flagField,
  limitPriceField,
  mpidField,
  oneOf,
  priceField,
  sharesField,
  venueField,
} from "../fields.ts";
import { common, systemSchemas } from "./schemas.ts";

const percent = expected("a percentage above 0");
const seconds = expected("whole seconds from 5 to 17");
const terms = { venue: venueField, side: oneOf(SIDES), quantity: sharesField };
const message = {
  venue: venueField,
  kind: oneOf(PRE_OPENING_KINDS),
  low: priceField.optional(),
  high: priceField.optional(),
  side: oneOf(["buy", "sell"]).optional(),
  quantity: sharesField.optional(),
};
const cause = { reason: z.string(), rule: z.string().nullable(), message: z.string() };
const notice = { mpid: z.string(), clientOrderId: z.string(), venue: z.string(), price: z.string(), ...cause };
const response = { mpid: z.string(), ...terms, price: z.string() };
const copy = { mpid: z.string().nullable(), ...message };

export const preOpeningResponseFields = { ...terms, price: limitPriceField };

export const its = systemSchemas({
  attributes: {
    commitTo: venueField.optional(),
    atBlockPrice: flagField.optional(),
    fillOrReturn: flagField.optional(),
    sweep: flagField.optional(),
  },
  listing: {
    deMinimis: flagField.optional(),
    obviousErrorPercent: z.number(percent).positive(percent).optional(),
    tradeThroughGraceSeconds: z.int(seconds).min(5, seconds).max(17, seconds).optional(),
  },
  commands: [
    z.strictObject({
      type: z.literal("commitment"),
      ...common,
      commitmentId: clientOrderIdField,
      ...terms,
      price: limitPriceField.optional(),
    }),
    z.strictObject({ type: z.literal("itsComplaint"), ...common, venue: venueField, price: priceField }),
    z.strictObject({ type: z.literal("preOpening"), ...common, ...message }),
    z.strictObject({
      type: z.literal("preOpeningResponse"),
      ...common,
      mpid: mpidField,
      role: oneOf(ROLES).optional(),
      ...preOpeningResponseFields,
    }),
  ],
  events: {
    commitmentDeclined: { venue: z.string(), commitmentId: z.string(), ...cause },
    itsNotice: { ...notice, orderId: z.int().optional().describe("For the operator only") },
    preOpening: copy,
    preOpeningResponse: response,
  },
  forOwner: {
    itsNotice: Object.keys(notice),
    preOpening: Object.keys(copy),
    preOpeningResponse: Object.keys(response),
  },
});
