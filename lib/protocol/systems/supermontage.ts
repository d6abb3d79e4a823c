import { z } from "zod";
import { AIQ_VALUES, PARTICIPATIONS } from "../../engine/systems/supermontage/types.ts";
import { expected, flagField, mpidField, oneOf, sharesField } from "../fields.ts";
import { common, systemSchemas } from "./schemas.ts";

const deliveryNumber = expected("the number of a delivery, from 1");
export const answerFields = { deliveryId: z.int(deliveryNumber).min(1, deliveryNumber), quantity: sharesField };

const participant = { participation: oneOf(PARTICIPATIONS), accessFee: flagField, takesLiability: flagField };
const delivery = { deliveryId: z.int(), mpid: z.string() };
const shares = { price: z.string(), quantity: z.int() };

const events = {
  participant: { mpid: z.string(), ...participant },
  awaitingAnswer: { mpid: z.string(), clientOrderId: z.string(), ...shares },
  delivered: {
    ...delivery,
    clientOrderId: z.string().nullable(),
    side: z.enum(["buy", "sell"]),
    ...shares,
    minQuantity: z.int(),
    liability: z.boolean(),
    answerBy: z.string().nullable(),
  },
  deliveryEnded: { ...delivery, executed: z.int(), reason: z.string(), rule: z.string(), message: z.string() },
};

export const supermontage = systemSchemas({
  attributes: {
    aiq: oneOf(AIQ_VALUES).optional(),
    preferenceTo: mpidField.optional(),
    directTo: mpidField.optional(),
    allOrNone: flagField.optional(),
    minAcceptable: sharesField.optional(),
    autoEx: flagField.optional(),
    summary: flagField.optional(),
  },
  commands: [
    z.strictObject({
      type: z.literal("participant"),
      ...common,
      mpid: mpidField,
      ...z.object(participant).partial().shape,
    }),
    z.strictObject({ type: z.literal("deliveryAnswer"), ...common, mpid: mpidField, ...answerFields }),
  ],
  events: {
    ...events,
    awaitingAnswer: { ...events.awaitingAnswer, orderId: z.int().optional().describe("For the operator only") },
  },
  forPublic: { participant: Object.keys(events.participant) },
  forOwner: {
    awaitingAnswer: Object.keys(events.awaitingAnswer),
    delivered: Object.keys(events.delivered),
    deliveryEnded: Object.keys(events.deliveryEnded),
  },
});
