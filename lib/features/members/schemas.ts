import { z } from "zod";
import { quotationFields } from "../../core/http/schemas/events.ts";
import { timeText } from "../../core/http/schemas/fields.ts";
import { MARKET_MAKER_STANDINGS, QUOTE_MODES, ROLES } from "../../engine/commands.ts";
import { dateField, expected, oneOf } from "../../protocol/fields.ts";
import { BREACH_KINDS } from "./compliance/obligation.ts";
import { GROUNDS } from "./registration/grounds.ts";

const date = z.string().nullable();
const standingFields = { mpid: z.string(), standing: z.enum(MARKET_MAKER_STANDINGS), mode: z.enum(QUOTE_MODES) };
const withdrawal = z.object({ grounds: z.enum(GROUNDS), through: date }).nullable();
const breachKind = z.enum(BREACH_KINDS).nullable();

export const firmSchema = z
  .object({
    firm: z.string().describe("Its Primary MPID"),
    mpids: z.array(z.object({ mpid: z.string(), role: z.enum(ROLES) })),
    clearingFirm: z.string().nullable().describe("Null while nobody clears for it"),
    suspension: z.object({ reason: z.string(), since: timeText }).nullable(),
  })
  .meta({ id: "Firm" });

export const registrationSchema = z
  .object({
    symbol: z.string(),
    ...standingFields,
    since: timeText,
    quoteBy: date.describe("The last day for its first quote"),
    request: withdrawal.describe("A withdrawal that it has asked for"),
    excuse: withdrawal.describe("The withdrawal that it was granted"),
    eligibleOn: date.describe("After a termination, the day from which it may register again"),
    accidental: z.boolean().describe("It has reported its termination as an accident"),
  })
  .meta({ id: "Registration" });

export const marketMakerSchema = z.object({ ...standingFields, ...quotationFields });

export const complianceSchema = z.object({
  mpid: z.string(),
  obligedSeconds: z.number(),
  twoSidedSeconds: z.number(),
  compliantSeconds: z.number().describe("Two-sided, and within the pricing obligation"),
  compliantPercent: z.number(),
  breaches: z.int(),
  spells: z
    .array(z.object({ from: timeText, until: timeText, seconds: z.number(), bid: breachKind, ask: breachKind }))
    .describe("The first 99 spells of breach, and the latest"),
});

const reason = expected("one line of 1 to 200 characters");
export const reasonField = z.string(reason).refine((text) => /^(?=.*\S)\P{Cc}{1,200}$/u.test(text), reason);

const grounds = oneOf(GROUNDS);
const through = dateField.optional().describe("The withdrawal's last day. Without it, the latest that is allowed");

function actionWithoutFields<const Name extends string>(name: Name) {
  return z.strictObject({ action: z.literal(name) });
}

export const ownActionSchema = z.discriminatedUnion(
  "action",
  [
    actionWithoutFields("register"),
    z.strictObject({ action: z.literal("requestWithdrawal"), grounds, through }),
    actionWithoutFields("resume"),
    actionWithoutFields("terminate"),
    actionWithoutFields("reportAccident"),
  ],
  expected("one of register, requestWithdrawal, resume, terminate, reportAccident"),
);

export const operatorActionSchema = z.discriminatedUnion(
  "action",
  [
    actionWithoutFields("register"),
    z.strictObject({ action: z.literal("excuse"), grounds: grounds.optional(), through }),
    actionWithoutFields("denyWithdrawal"),
    z.strictObject({ action: z.literal("mark"), mode: oneOf(QUOTE_MODES) }),
    actionWithoutFields("suspend"),
    actionWithoutFields("terminate"),
    actionWithoutFields("reinstate"),
  ],
  expected("one of register, excuse, denyWithdrawal, mark, suspend, terminate, reinstate"),
);

export type RegistrationRequest = z.infer<typeof ownActionSchema | typeof operatorActionSchema>;
