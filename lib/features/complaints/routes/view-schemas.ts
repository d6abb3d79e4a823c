import { z } from "zod";
import { priceText, timeText } from "../../../core/http/schemas/fields.ts";
import { APPEAL_DECISIONS, COMPLAINT_STATUSES, FILINGS, MOTION_GROUNDS } from "../complaint.ts";

const party = z
  .object({ mpid: z.string(), clientOrderId: z.string() })
  .optional()
  .describe("A member sees only its own side");
const by = z.string().describe("An MPID, `operator`, or `contra` for a member that is not named");

const disputedTradeSchema = z.object({
  tradeId: z.int(),
  tradedAt: timeText,
  price: priceText,
  quantity: z.int(),
  buy: party,
  sell: party,
  referencePrice: priceText.nullable(),
  guidelinePercent: z.number().nullable(),
  meetsGuideline: z.boolean(),
  outsideBands: z.boolean(),
  notified: z.boolean().describe("Whether the contra party has notice"),
  verdict: z.enum(["break", "stand"]).nullable().describe("It takes effect when the complaint is `final`"),
});

export const complaintSchema = z
  .object({
    complaintId: z.string(),
    symbol: z.string(),
    status: z.enum(COMPLAINT_STATUSES),
    ground: z.enum([...FILINGS, ...MOTION_GROUNDS]),
    filedBy: by,
    filedAt: timeText,
    ruleBy: timeText,
    appealBy: timeText.nullable(),
    closedAt: timeText.nullable(),
    leverage: z.number(),
    securities: z.int().describe("How many were filed on with executions in the same five minutes"),
    byConsent: z.boolean(),
    mayAppeal: z.boolean(),
    accepted: z.boolean().describe("Whether the caller has accepted, or has used its appeal"),
    withdrawalAsked: z.boolean(),
    trades: z.array(disputedTradeSchema),
    appeals: z.array(z.object({ by, time: timeText, outcome: z.enum([...APPEAL_DECISIONS, "withdrawn"]).nullable() })),
    statements: z.array(z.object({ by, time: timeText, text: z.string() })),
  })
  .meta({ id: "Complaint" });

export const complaintFeeSchema = z.object({
  mpid: z.string(),
  kind: z.enum(["complaint", "appeal"]),
  complaintId: z.string(),
  symbol: z.string(),
  amount: z.string().describe("Dollars"),
  rule: z.string(),
  assessedAt: timeText,
});

export type ComplaintView = z.infer<typeof complaintSchema>;
export type DisputedTradeView = z.infer<typeof disputedTradeSchema>;
export type ComplaintFeeView = z.infer<typeof complaintFeeSchema>;
