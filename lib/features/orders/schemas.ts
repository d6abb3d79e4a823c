import { z } from "zod";
import { eventSchema, termsFields } from "../../core/http/schemas/events.ts";
import { priceText, timeText } from "../../core/http/schemas/fields.ts";
import { cancelFields, orderFields, replaceFields } from "../../protocol/commands.ts";
import { clientOrderIdField, mpidField, symbolField } from "../../protocol/fields.ts";
import { ORDER_STATUSES } from "./views/order.ts";

export const orderSchema = z
  .object({
    symbol: z.string(),
    mpid: z.string(),
    clientOrderId: z.string(),
    ...termsFields,
    status: z.enum(ORDER_STATUSES),
    openQuantity: z.int(),
    executedQuantity: z.int(),
    awayQuantity: z.int().describe("The open shares that are at other markets"),
    pendingRequest: z.enum(["cancel", "replace"]).nullable().describe("It waits for those, or for the opening cross"),
    averagePrice: priceText.nullable(),
    workingPrice: priceText.nullable().describe("Where the system has repriced it to, if it has"),
    cancelReason: z.string().nullable(),
    acceptedAt: timeText,
    updatedAt: timeText,
  })
  .meta({ id: "Order" });

export const ownEventsFields = {
  events: z.array(eventSchema),
  omittedEvents: z.int().optional().describe("How many more did not fit the answer"),
};
export const outcomeFields = { order: orderSchema, ...ownEventsFields };
export const outcomeSchema = z.object(outcomeFields).meta({ id: "Outcome" });
export const queuedSchema = z.object({ status: z.literal("queued") }).meta({ id: "Queued" });
export const QUEUED_RESPONSE = ["Queued, and not answered yet", queuedSchema] as const;

export const orderPath = z.strictObject({ symbol: symbolField, clientOrderId: clientOrderIdField });

/** Accepted so that a command from an input file can be sent unchanged. It must match the key's MPID. */
const mpid = mpidField.optional().describe("The key's own, if given");

export const newOrderSchema = z.strictObject({
  type: z.literal("order").optional(),
  symbol: symbolField,
  mpid,
  ...orderFields,
});

function requireChange(change: Record<string, unknown>, context: z.RefinementCtx): void {
  if (change.quantity !== undefined && change.openQuantity !== undefined) {
    context.addIssue({ code: "custom", path: ["openQuantity"], message: "cannot be given with quantity" });
  } else if (["price", "quantity", "openQuantity", "side"].every((field) => change[field] === undefined)) {
    context.addIssue({ code: "custom", message: "must have price, quantity, openQuantity or side" });
  }
}

export const replaceSchema = z.strictObject(replaceFields).superRefine(requireChange);
export const cancelSchema = z.strictObject(cancelFields);

export const memberCommandSchema = z.discriminatedUnion(
  "type",
  [
    newOrderSchema,
    z.strictObject({ type: z.literal("cancel"), ...orderPath.shape, mpid, ...cancelFields }),
    z
      .strictObject({ type: z.literal("replace"), ...orderPath.shape, mpid, ...replaceFields })
      .superRefine(requireChange),
    z.strictObject({ type: z.literal("tradeNow"), ...orderPath.shape, mpid }),
  ],
  { error: ({ code }) => (code === "invalid_union" ? "must be one of order, cancel, replace, tradeNow" : undefined) },
);
export type MemberCommand = z.infer<typeof memberCommandSchema>;
