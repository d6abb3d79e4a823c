import { z } from "zod";
import {
  BREAK_REASONS,
  EDITIONS,
  MARKET_MAKER_STANDINGS,
  ORDER_TYPES,
  QUOTE_MODES,
  ROUTE_INSTRUCTIONS,
  SECURITY_TYPES,
  SIDES,
  TIMES_IN_FORCE,
} from "../../../engine/commands.ts";
import {
  CROSS_KINDS,
  type EngineEvent,
  HALT_PERIODS,
  LIMIT_STATES,
  OFFICIAL_PRICE_SOURCES,
  PHASES,
} from "../../../engine/events.ts";
import { attributeFields, auxiliaryFields, calendarField, corporateActionFields } from "../../../protocol/commands.ts";
import { SYSTEMS } from "../../../protocol/systems/index.ts";
import { priceText, timeText } from "./fields.ts";

const shares = z.int();
const maybePrice = priceText.nullable();
const buyOrSell = z.enum(["buy", "sell"]);
const operatorsOnly = <T extends z.ZodType>(schema: T) => schema.optional().describe("For the operator only");

const order = { mpid: z.string(), clientOrderId: z.string(), orderId: operatorsOnly(z.int()) };
const route = { ...order, routeId: operatorsOnly(z.int()), venue: z.string() };
const brokenParty = z
  .object({ mpid: z.string(), clientOrderId: z.string() })
  .optional()
  .describe("For the operator and the party itself");
const cause = {
  reason: z.string().describe("A stable code for the cause, which `rule` cites and `message` explains"),
  rule: z.string().nullable(),
  message: z.string(),
};
const party = z
  .object({ ...order, side: z.enum(SIDES), openQuantity: shares, displayId: operatorsOnly(z.int().nullable()) })
  .meta({ id: "TradeParty", description: "For the operator and the party itself" });
const displayPrice = maybePrice.describe("Null if the order is hidden");
const bookRows = z.array(z.object({ ...order, quantity: shares, price: priceText, displayPrice }));

export const termsFields = {
  side: z.enum(SIDES),
  quantity: shares,
  price: maybePrice,
  orderType: z.enum(ORDER_TYPES),
  timeInForce: z.enum(TIMES_IN_FORCE),
  ...attributeFields,
  expireAt: timeText.optional(),
  pegOffset: z.string().optional(),
  discretionPrice: priceText.optional(),
  discretionOffset: z.string().optional(),
};

export const insideFields = { bid: maybePrice, ask: maybePrice };
export const quotationFields = { ...insideFields, bidSize: shares, askSize: shares };
const awayFields = { venue: z.string(), price: priceText, quantity: shares };

export const listedFields = {
  ...SYSTEMS.listing,
  previousClose: maybePrice,
  rulebook: z.enum(EDITIONS),
  roundLot: shares,
  tier: z.literal([1, 2]),
  listingMarket: z.string(),
  securityType: z.enum(SECURITY_TYPES),
  crosses: z.boolean(),
  luld: z.boolean(),
  limitOrderProtection: z.boolean(),
  singleStockPause: z.boolean(),
  calendar: calendarField,
};

export const tradeFields = {
  tradeId: z.int(),
  price: priceText,
  quantity: shares,
  cross: z.enum(CROSS_KINDS).nullable(),
  modifier: z
    .literal(".T")
    .nullable()
    .describe("Marks a trade outside market hours, except in an opening or closing cross"),
};

export const brokenFlag = z.literal(true).optional().describe("Only on a trade that has been broken");

export const tradeSchema = z
  .object({ symbol: z.string(), time: timeText, ...tradeFields, broken: brokenFlag })
  .meta({ id: "Trade" });

export const statusFields = {
  phase: z.enum(PHASES),
  halted: z.boolean(),
  reason: z.string().nullable(),
  code: z.string().nullable(),
  period: z.enum(HALT_PERIODS).nullable(),
  resumesAt: timeText.nullable(),
};

export const bandsFields = { referencePrice: maybePrice, lower: maybePrice, upper: maybePrice };

/** Each event's fields. A new type of event does not compile until it has a line here. */
const FIELDS: Record<EngineEvent["type"], z.ZodRawShape> = {
  listed: { ...listedFields, settings: operatorsOnly(z.looseObject({})) },
  accepted: { ...order, ...termsFields },
  rejected: { mpid: z.string().nullable(), clientOrderId: z.string().nullable(), request: z.string(), ...cause },
  replaced: {
    ...order,
    side: z.enum(SIDES),
    price: maybePrice,
    quantity: shares,
    openQuantity: shares,
    priorityKept: z.boolean(),
  },
  repriced: {
    ...order,
    price: maybePrice.describe("The price at which it ranks. Null while a peg has nothing to follow"),
    displayPrice,
    ...cause,
  },
  suspended: { ...order, request: z.enum(["cancel", "replace"]), ...cause },
  cancelled: { ...order, quantity: shares.describe("The shares removed"), openQuantity: shares, ...cause },
  trade: { ...tradeFields, buy: party.optional(), sell: party.optional(), taker: buyOrSell.nullable().optional() },
  awayQuote: { venue: z.string(), ...quotationFields },
  awayTrade: awayFields,
  awayFill: { ...route, ...awayFields, side: z.enum(SIDES), openQuantity: shares },
  routed: {
    ...route,
    side: z.enum(SIDES),
    instruction: z.enum(ROUTE_INSTRUCTIONS),
    price: maybePrice,
    quantity: shares,
    iso: z.boolean(),
    linked: operatorsOnly(z.boolean()),
    answerBy: operatorsOnly(timeText.nullable()),
  },
  recalled: route,
  returned: { ...route, quantity: shares },
  errorPosition: { ...route, ...awayFields, side: z.enum(SIDES) },
  awayMarket: {
    venue: z.string(),
    linked: operatorsOnly(z.boolean()),
    dark: operatorsOnly(z.boolean()),
    selfHelp: z.boolean(),
  },
  marketMaker: { mpid: z.string(), standing: z.enum(MARKET_MAKER_STANDINGS), mode: z.enum(QUOTE_MODES) },
  tradeBroken: {
    tradeId: z.int(),
    tradedAt: timeText,
    price: priceText,
    quantity: shares,
    buy: brokenParty,
    sell: brokenParty,
    reason: z.enum(BREAK_REASONS),
  },
  displayed: {
    displayId: z.int(),
    orderId: order.orderId,
    side: buyOrSell,
    price: priceText,
    quantity: shares,
    attribution: z.string().nullable().describe("The MPID of an attributable order"),
  },
  undisplayed: { displayId: z.int(), quantity: shares },
  cross: { kind: z.enum(CROSS_KINDS), price: priceText, quantity: shares },
  imbalance: {
    kind: z.enum(CROSS_KINDS),
    referencePrice: maybePrice,
    paired: shares,
    imbalance: shares,
    side: buyOrSell.nullable(),
    nearPrice: maybePrice,
    farPrice: maybePrice,
    market: buyOrSell.nullable().describe("The side on which unpriced orders would be left"),
    auctionPrice: priceText.optional(),
    lowerCollar: priceText.optional(),
    upperCollar: priceText.optional(),
  },
  explanation: {
    preview: z.boolean().describe("True in the answer to `explain`"),
    kind: z.enum(CROSS_KINDS),
    price: maybePrice,
    target: maybePrice.describe("The price that the last tie-break measures from"),
    levels: z
      .array(z.object({ price: priceText, demand: shares, supply: shares, executed: shares, imbalance: shares }))
      .describe("The shares at each price. A negative `imbalance` is to sell"),
    steps: z
      .array(z.object({ name: z.string(), kept: z.array(z.object({ low: priceText, high: priceText })) }))
      .describe("Each tie-break, with the price ranges that it kept"),
  },
  bands: bandsFields,
  limitState: { state: z.enum(LIMIT_STATES) },
  circuitBreaker: { level: z.literal([1, 2, 3]), halts: z.boolean().describe("False if it came too late in the day") },
  shortSaleTest: { active: z.boolean(), ...cause },
  expectedPrice: { mpid: z.string().nullable(), price: priceText },
  officialPrice: { kind: z.enum(["open", "close"]), price: priceText, source: z.enum(OFFICIAL_PRICE_SOURCES) },
  auxiliary: auxiliaryFields,
  contingency: { alternateExchange: z.boolean().describe("Whether another exchange's close will count") },
  corporateAction: corporateActionFields,
  closure: { date: z.string(), marketClose: z.string().nullable(), lifted: z.boolean() },
  ...SYSTEMS.events,
  status: statusFields,
  book: { bids: bookRows, asks: bookRows, quote: z.object(quotationFields), nbbo: z.object(insideFields) },
};

/** What each event means. The events that the other systems add are explained on their pages of the manual. */
const MEANINGS: Record<string, string> = {
  listed: "The symbol was listed, or its listing changed",
  accepted: "An order was accepted, with these terms and its attributes",
  rejected: "The rules refused a command of the type `request`",
  replaced: "An order was changed",
  repriced: "The system repriced an order, whose limit stands",
  suspended: "A cancel or replace waits for the opening cross, or for a routed order's return",
  cancelled: "Shares were cancelled or expired, or an IOC order left them unfilled",
  trade: "Two orders traded",
  awayQuote: "Another market's quote changed",
  awayTrade: "Another market reported a trade",
  awayFill: "A routed order executed on another market",
  routed: "Shares left for another market. `answerBy` is null if that market is simulated",
  recalled: "A linked market was asked to return shares",
  returned: "Routed shares came back unexecuted",
  errorPosition: "Routed shares executed after the venue had given them up",
  awayMarket: "Another market's treatment changed",
  marketMaker: "A market maker's standing was published",
  tradeBroken: "A trade was broken",
  displayed:
    "A piece joined the displayed book. It shrinks by each `trade` and `undisplayed` event that names its " +
    "`displayId`, and goes when `cancelled` leaves its order no shares",
  undisplayed: "Shares left the display, but their order lives",
  cross: "A cross ran. Its trades follow",
  imbalance: "The imbalance indicator of a coming cross",
  explanation: "How a cross finds its price",
  bands: "The price bands changed. Null prices mean that they are lifted",
  limitState: "The Limit Up-Limit Down state changed",
  circuitBreaker: "A market-wide circuit breaker tripped",
  shortSaleTest: "The short sale price test started or ended",
  expectedPrice: "An IPO's expected price, for its underwriter",
  officialPrice: "An official price was set. The `source` of an open is `cross` or `firstSale`",
  auxiliary: "Auxiliary procedures were declared",
  contingency: "The closing cross was called off",
  corporateAction: "A corporate action was announced",
  closure: "A closure was announced or lifted",
  status: "The phase or the halt changed",
  book: "The whole book in execution priority, with a row for each piece",
} satisfies Record<Exclude<EngineEvent["type"], keyof typeof SYSTEMS.events>, string>;

const seq = z.int().optional().describe("Counts the symbol's events that the reader may see, from 1");

function schemaOf(type: string, fields: z.ZodRawShape) {
  const id = `${type.charAt(0).toUpperCase()}${type.slice(1)}Event`;
  const meaning = MEANINGS[type];
  const literal = meaning === undefined ? z.literal(type) : z.literal(type).describe(meaning);
  return z.object({ type: literal, symbol: z.string(), seq, time: timeText, ...fields }).meta({ id });
}

const schemas = new Map(Object.entries(FIELDS).map(([type, fields]) => [type, schemaOf(type, fields)]));

export const EVENT_TYPES: readonly string[] = [...schemas.keys()];
export const eventSchema = z.union([...schemas.values()]).meta({ id: "Event" });
export const imbalanceSchema = schemas.get("imbalance") as z.ZodType;
export const crossSchema = schemas.get("cross") as z.ZodType;
export const explanationSchema = schemas.get("explanation") as z.ZodType;
