import { z } from "zod";
import { timeText } from "../../../core/http/schemas/fields.ts";
import { MAX_SHARES } from "../../../engine/units.ts";
import { expected, flagField, oneOf } from "../../../protocol/fields.ts";
import { DOLLARS_PATTERN } from "../money.ts";
import { DECISIONS, MEASURES, NOTICE_KINDS } from "../types.ts";

const someDollars = expected('a positive amount in dollars with at most four decimals, such as "250000"');
const dollarsField = z
  .union([z.string(), z.number()], someDollars)
  .refine((value) => DOLLARS_PATTERN.test(String(value)) && Number(value) > 0, someDollars);
const someShares = expected(`a whole number of shares from 1 to ${MAX_SHARES}`);
const sharesLimit = z.int(someShares).min(1, someShares).max(MAX_SHARES, someShares).nullable();
const dollarsLimit = dollarsField.nullable().optional();

export const controlsChange = z.strictObject({
  mostShares: sharesLimit.optional(),
  mostNotional: dollarsLimit,
  refuseIso: flagField.optional(),
  refuseDuplicates: flagField.optional(),
});
export const levelsChange = z.strictObject({ grossExecuted: dollarsLimit, grossNotional: dollarsLimit });
export const thresholdsChange = z.strictObject({
  purchases: dollarsLimit,
  sales: dollarsLimit,
  sizeableLimit: dollarsField.optional(),
  singleTradeLimit: dollarsLimit,
  byDefault: oneOf(DECISIONS).optional(),
});
export const routedChange = z.strictObject({ mostRoutedShares: sharesLimit });

const dollars = z.string().describe("Dollars");
const limit = dollars.nullable();
const measure = z.enum(MEASURES);

export const heartbeatSchema = z.object({ lapsesAt: z.string().nullable(), lastLapsedAt: z.string().nullable() });

export const riskSummarySchema = z.object({
  mpid: z.string(),
  clearingFirm: z.string().nullable(),
  levelsSetBy: z.string(),
  levels: z.object({ grossExecuted: limit, grossNotional: limit }),
  breach: z.object({ time: timeText, measure, exposure: dollars, level: dollars }).nullable(),
});

export const riskSchema = riskSummarySchema
  .extend({
    controls: z.object({
      mostShares: z.int().nullable(),
      mostNotional: limit,
      refuseIso: z.boolean(),
      refuseDuplicates: z.boolean(),
    }),
    mostRoutedShares: z.int().nullable(),
    thresholds: z.object({
      purchases: limit,
      sales: limit,
      sizeableLimit: dollars,
      singleTradeLimit: limit,
      byDefault: z.enum(DECISIONS),
    }),
    exposure: z
      .object({
        grossExecuted: dollars,
        grossNotional: dollars,
        purchases: dollars,
        sales: dollars,
        openOrders: z.int(),
      })
      .nullable(),
    heartbeat: heartbeatSchema,
  })
  .meta({ id: "Risk" });

export const noticeSchema = z
  .object({
    noticeId: z.string(),
    mpid: z.string(),
    time: timeText,
    kind: z.enum(NOTICE_KINDS),
    rule: z.string(),
    message: z.string(),
    measure: measure.optional(),
    percent: z.int().optional(),
    exposure: dollars.optional(),
    level: dollars.optional(),
    cancelledOrders: z.int().optional(),
    openOrders: z.int().optional(),
    reviewId: z.string().optional(),
  })
  .meta({ id: "RiskNotice" });

export const reviewSchema = z
  .object({
    reviewId: z.string(),
    mpid: z.string(),
    symbol: z.string(),
    clientOrderId: z.string(),
    side: z.enum(["buy", "sell"]),
    quantity: z.int(),
    price: dollars,
    value: dollars,
    time: timeText,
    limit: z.enum(["singleTradeLimit", "sizeableLimit"]),
    decideBy: timeText,
    decision: z.enum(DECISIONS).nullable(),
    byDefault: z.boolean(),
  })
  .meta({ id: "TradeReview" });
