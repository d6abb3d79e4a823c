// The schemas of the complaint routes' request bodies.

import { z } from "zod";
import type { Price } from "../../../engine/units.ts";
import {
  expected,
  flagField,
  mpidField,
  oneOf,
  parsePrice,
  priceField,
  symbolField,
  timeField,
} from "../../../protocol/fields.ts";
import { APPEAL_DECISIONS, MOTION_GROUNDS, RULINGS } from "../complaint.ts";
import { MAX_TRADES } from "../filing/evidence.ts";

const someText = expected("text of 1 to 1000 characters");
const text = z
  .string(someText)
  .max(1_000, someText)
  .regex(/^(?=\s*\S)[^\p{Cs}]*$/u, someText);

const id = expected("a tradeId");
const ids = expected(`a list of 1 to ${MAX_TRADES} tradeIds`);
const tradeIds = z.array(z.int(id).min(1, id), ids).min(1, ids).max(MAX_TRADES, ids);

function between(min: number, max: number): z.ZodNumber {
  const what = expected(`a number from ${min} to ${max}`);
  return z.number(what).min(min, what).max(max, what);
}

const referencePrice = priceField.optional().describe("In place of the last sale");
const securities = between(1, 100_000)
  .int(expected("a whole number"))
  .optional()
  .describe("The size of a multi-stock event, with other markets' filings");

function onlyWith(field: string, error: string) {
  return { path: [field], error };
}

export const newComplaintSchema = z.strictObject({
  symbol: symbolField,
  tradeIds,
  basis: text.describe("Why the trades are erroneous. The contra party reads it"),
  participantFiledAt: timeField
    .optional()
    .describe("For a market that routed the order here: when its participant complained"),
  breaches52WeekRange: flagField.optional().describe("Claims an outlier by the 52-week high or low"),
});

export const motionSchema = z
  .strictObject({
    symbol: symbolField,
    ground: oneOf(MOTION_GROUNDS).default("erroneous"),
    tradeIds: tradeIds.optional(),
    from: timeField.optional(),
    to: timeField.optional(),
    basis: text,
    referencePrice,
    securities,
    guidelinePercent: between(0.01, 100).optional().describe("A lower guideline, after a malfunction"),
    final: flagField.optional().describe("Breaks the trades at once, with no appeal"),
  })
  .refine(
    ({ tradeIds, from, to }) => (tradeIds ? !from && !to : from && to),
    onlyWith("tradeIds", "or else both from and to must be given"),
  )
  .refine(
    ({ ground, guidelinePercent }) => !guidelinePercent || ground === "malfunction",
    onlyWith("guidelinePercent", "is only for the ground malfunction"),
  )
  .refine(
    ({ ground, final }) => !final || ground === "erroneous" || ground === "malfunction",
    onlyWith("final", "is only for the grounds erroneous and malfunction"),
  );

export const rulingSchema = z
  .strictObject({
    ruling: oneOf(RULINGS),
    tradeIds: tradeIds.optional().describe("Those to break. Without it, all that meet the guideline"),
    referencePrice,
    securities,
    text: text.optional(),
  })
  .refine(
    ({ ruling, tradeIds }) => !tradeIds || ruling === "break",
    onlyWith("tradeIds", "is only for the ruling break"),
  );

export const decisionSchema = z
  .strictObject({
    decision: oneOf(APPEAL_DECISIONS),
    mpid: mpidField.optional().describe("Whose appeal. Without it, the oldest that is open"),
    tradeIds: tradeIds.optional().describe("For `modify`: those whose verdict changes"),
    referencePrice,
    text: text.optional(),
  })
  .refine(
    ({ decision, tradeIds }) => (decision === "modify") === (tradeIds !== undefined),
    onlyWith("tradeIds", "goes with the decision modify, and with no other"),
  );

export const statementSchema = z.strictObject({ text });
export const leverageSchema = z.strictObject({ leverage: between(1, 10).describe("2 for a fund of 2x or -2x") });

export type NewComplaint = z.input<typeof newComplaintSchema>;
export type NewMotion = z.input<typeof motionSchema>;
export type NewRuling = z.input<typeof rulingSchema>;
export type NewDecision = z.input<typeof decisionSchema>;

export function parseOptionalPrice(text: string | number | undefined): Price | undefined {
  return text === undefined ? undefined : parsePrice(text);
}
