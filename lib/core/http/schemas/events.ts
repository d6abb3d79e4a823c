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
const cause = { reason: z.string(), rule: z.string().nullable(), message: z.string() };
const party = z
  .object({ ...order, side: z.enum(SIDES), openQuantity: shares, displayId: operatorsOnly(z.int().nullable()) })
  .meta({ id: "TradeParty", description: "For the operator and the party itself" });
const bookRows = z.array(z.object({ ...order, quantity: shares, price: priceText, displayPrice: maybePrice }));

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
  modifier: z.literal(".T").nullable(),
};

export const brokenMark = z.literal(true).optional().describe("Only on a trade that has been broken");

export const tradeSchema = z
  .object({ symbol: z.string(), time: timeText, ...tradeFields, broken: brokenMark })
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

/** The compiler asks for a line here for each new type of event. */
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
  repriced: { ...order, price: maybePrice, displayPrice: maybePrice, ...cause },
  suspended: { ...order, request: z.enum(["cancel", "replace"]), ...cause },
  cancelled: { ...order, quantity: shares, openQuantity: shares, ...cause },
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
    attribution: z.string().nullable(),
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
    market: buyOrSell.nullable(),
    auctionPrice: priceText.optional(),
    lowerCollar: priceText.optional(),
    upperCollar: priceText.optional(),
  },
  explanation: {
    preview: z.boolean(),
    kind: z.enum(CROSS_KINDS),
    price: maybePrice,
    target: maybePrice,
    levels: z.array(
      z.object({ price: priceText, demand: shares, supply: shares, executed: shares, imbalance: shares }),
    ),
    steps: z.array(z.object({ name: z.string(), kept: z.array(z.object({ low: priceText, high: priceText })) })),
  },
  bands: bandsFields,
  limitState: { state: z.enum(LIMIT_STATES) },
  circuitBreaker: { level: z.literal([1, 2, 3]), halts: z.boolean() },
  shortSaleTest: { active: z.boolean(), ...cause },
  expectedPrice: { mpid: z.string().nullable(), price: priceText },
  officialPrice: { kind: z.enum(["open", "close"]), price: priceText, source: z.enum(OFFICIAL_PRICE_SOURCES) },
  auxiliary: auxiliaryFields,
  contingency: { alternateExchange: z.boolean() },
  corporateAction: corporateActionFields,
  closure: { date: z.string(), marketClose: z.string().nullable(), lifted: z.boolean() },
  ...SYSTEMS.events,
  status: statusFields,
  book: { bids: bookRows, asks: bookRows, quote: z.object(quotationFields), nbbo: z.object(insideFields) },
};

const seq = z.int().optional().describe("The operator's counts all the symbol's events; another's, what it may see");

function schemaOf(type: string, fields: z.ZodRawShape) {
  const id = `${type.charAt(0).toUpperCase()}${type.slice(1)}Event`;
  return z.object({ type: z.literal(type), symbol: z.string(), seq, time: timeText, ...fields }).meta({ id });
}

const schemas = new Map(Object.entries(FIELDS).map(([type, fields]) => [type, schemaOf(type, fields)]));

export const EVENT_TYPES: readonly string[] = [...schemas.keys()];
export const eventSchema = z.union([...schemas.values()]).meta({ id: "Event" });
export const imbalanceSchema = schemas.get("imbalance") as z.ZodType;
export const crossSchema = schemas.get("cross") as z.ZodType;
export const explanationSchema = schemas.get("explanation") as z.ZodType;
