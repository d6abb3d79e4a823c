import { z } from "zod";
import {
  BREAK_REASONS,
  CANCEL_ALL_REASONS,
  EDITIONS,
  IPO_ACTIONS,
  MARKET_MAKER_STANDINGS,
  ORDER_TYPES,
  OTHER_CORPORATE_ACTIONS,
  PEGS,
  QUOTE_MODES,
  REPRICE_CHOICES,
  ROLES,
  ROUTES,
  SECURITY_TYPES,
  SELF_TRADE_MODES,
  SIDES,
  TIMES_IN_FORCE,
} from "../engine/commands.ts";
import { commandType } from "./command-types.ts";
import {
  amountField,
  clientOrderIdField,
  dateField,
  expected,
  flagField,
  limitPriceField,
  mpidField,
  offsetField,
  oneOf,
  priceField,
  sharesField,
  splitField,
  symbolField,
  timeField,
  timeOfDayField,
  venueField,
} from "./fields.ts";
import { SYSTEMS } from "./systems/index.ts";
import { common } from "./systems/schemas.ts";

export const TIME_IN_FORCE_ALIASES = { IOC: "SIOC", DAY: "MDAY", GTC: "MGTC" } as const;

const percentField = z.number(expected("a percentage")).min(0).max(100);
const toleranceField = z.strictObject({ percent: percentField, minimum: amountField });

const secondsField = z.int(expected("whole seconds")).min(1).max(3_600);

const priceBandsField = z.strictObject({
  tier1Percent: percentField.min(0.1),
  tier2Percent: percentField.min(0.1),
  lowPricePercent: percentField.min(0.1),
  pennyAmount: priceField,
  pennyPercent: percentField.min(1),
  referenceMovePercent: percentField.min(0.1),
  referenceSeconds: secondsField,
  limitStateSeconds: secondsField,
});

export const calendarField = z
  .strictObject({
    systemOpen: timeOfDayField,
    marketOpen: timeOfDayField,
    marketClose: timeOfDayField,
    systemClose: timeOfDayField,
    holidays: flagField,
    weekends: flagField,
  })
  .partial();

export const listingFields = {
  ...SYSTEMS.listing,
  previousClose: priceField.optional().describe("The last official closing price"),
  rulebook: oneOf(EDITIONS).optional().describe('The edition of the rules (default "2020")'),
  roundLot: sharesField
    .min(1, expected("at least 1"))
    .max(10_000, expected("at most 10,000"))
    .optional()
    .describe("The normal unit of trading (default 100)"),
  tier: z.literal([1, 2], expected("1 or 2")).optional().describe("The Limit Up-Limit Down tier (default 1)"),
  listingMarket: venueField.optional().describe("The primary listing market (default NASDAQ)"),
  securityType: oneOf(SECURITY_TYPES).optional().describe("The default is `stock`"),
  crosses: flagField.optional().describe("Whether opening and closing crosses run (default true)"),
  luld: flagField.optional().describe("Whether price bands apply (default true)"),
  limitOrderProtection: flagField.optional().describe("The default is true"),
  singleStockPause: flagField.optional().describe("Whether a large move pauses a symbol without bands (default false)"),
  calendar: calendarField.optional().describe("Trading hours other than Nasdaq's"),
  settings: z
    .strictObject({
      crossThreshold: toleranceField.describe(
        "How far an opening or closing cross may be from the inside: " +
          "the greater of `percent` (default 10) and `minimum` ($0.50)",
      ),
      openingTestA: toleranceField.describe(
        "The tolerance of opening price test A. All three tests take the form and defaults of `crossThreshold`",
      ),
      openingTestB: toleranceField,
      openingTestC: toleranceField,
      priceBands: priceBandsField.partial(),
      subDollarFeePercent: percentField.describe(
        "The price improvement at which a Post-Only order below $1 takes liquidity (default 0.3)",
      ),
      holdingPeriodMillis: z
        .int(expected("whole milliseconds"))
        .min(1)
        .max(3_600_000)
        .describe("How long an M-ELO order waits (default 10)"),
      routeTimeoutMillis: z
        .int(expected("whole milliseconds"))
        .min(100)
        .max(3_600_000)
        .describe("How long a linked market may take to answer (default 10,000)"),
      dailyChangeLimit: z
        .int(expected("a whole number"))
        .min(1)
        .max(1_000_000)
        .describe("An order that changes more often in a day is cancelled (default 100,000)"),
    })
    .partial()
    .optional(),
};

export const attributeFields = {
  expireAt: timeField.optional(),
  displayQuantity: sharesField.optional(),
  displayRange: sharesField.optional(),
  attributable: flagField.optional(),
  onReprice: oneOf(REPRICE_CHOICES).optional(),
  cancelOnLock: flagField.optional(),
  peg: oneOf(PEGS).optional(),
  pegOffset: offsetField.optional(),
  minQuantity: sharesField.optional(),
  minQuantityEach: flagField.optional(),
  discretionPrice: limitPriceField.optional(),
  discretionPeg: oneOf(PEGS).optional(),
  discretionOffset: offsetField.optional(),
  iso: flagField.optional(),
  tradeNow: flagField.optional(),
  midpointTradeNow: flagField.optional(),
  cross: oneOf(["open", "close"]).optional(),
  selfTrade: oneOf(SELF_TRADE_MODES).optional(),
  selfTradeGroup: z.string(expected("text")).min(1).max(16).optional(),
  route: oneOf(ROUTES).optional(),
  destination: venueField.optional(),
  bookFirst: flagField.optional(),
  activateAt: timeOfDayField.optional(),
  adjustForCorporateActions: flagField.optional(),
  ...SYSTEMS.attributes,
};

const timeInForceField = oneOf([...TIMES_IN_FORCE, "IOC", "DAY", "GTC"]);

const clientOrderId = clientOrderIdField.describe(
  "Unique for the member and symbol, for the day and while the order lives",
);

/** The fields that a member gives for a new order. The venue adds who the member is, and the time. */
export const orderFields = {
  clientOrderId,
  side: oneOf(SIDES),
  quantity: sharesField,
  price: limitPriceField.optional(),
  orderType: oneOf(ORDER_TYPES).optional(),
  timeInForce: timeInForceField.optional(),
  ...attributeFields,
};

export const cancelFields = {
  quantity: sharesField.optional().describe("The shares to remove (default all)"),
  errorCorrection: flagField.optional(),
};

export const replaceFields = {
  price: limitPriceField.optional(),
  quantity: sharesField.optional().describe("The new total, including executed shares. Give this or `openQuantity`"),
  openQuantity: sharesField.optional(),
  side: oneOf(SIDES).optional().describe("Changes a sell order's short-sale marking"),
  errorCorrection: flagField.optional(),
};

const twoSides = {
  bid: limitPriceField.optional(),
  bidSize: sharesField.optional(),
  ask: limitPriceField.optional(),
  askSize: sharesField.optional(),
};

export const quoteFields = {
  ...twoSides,
  bidReserve: sharesField.optional(),
  askReserve: sharesField.optional(),
  timeInForce: timeInForceField.optional().describe("Neither IOC nor `SHEX`. The default depends on the edition"),
  closed: flagField
    .optional()
    .describe(
      "Takes the quote down until the next 9:25. " +
        "It then opens at the sides given, or at its last prices for a round lot",
    ),
  refresh: flagField
    .optional()
    .describe(
      "Automatic Quote Refresh: a side that has traded away " +
        "returns with `refreshSize` shares, `refreshIncrement` further out",
    ),
  refreshSize: sharesField.optional(),
  refreshIncrement: amountField.optional(),
};

export const ipoFields = {
  action: oneOf(IPO_ACTIONS),
  lowerBand: amountField.optional(),
  upperBand: amountField.optional(),
};

export const auxiliaryFields = {
  entryUntil: timeOfDayField.optional(),
  changesUntil: timeOfDayField.optional(),
  indicatorFrom: timeOfDayField.optional(),
  indicatorEverySeconds: secondsField.optional(),
  thresholdPercent: percentField.optional(),
};

export const corporateActionFields = {
  exDate: dateField,
  cashDividend: amountField.optional(),
  split: splitField.optional(),
  splitFirst: flagField.optional(),
  other: oneOf(OTHER_CORPORATE_ACTIONS).optional(),
};

const marketWideFields = { symbol: symbolField.optional(), at: timeField.optional() };

const orderKey = { mpid: mpidField, clientOrderId };
const role = oneOf(ROLES).optional().describe("The sender's role in this symbol (default `marketMaker`)");
const idField = z.int(expected("a whole number")).min(1, expected("at least 1"));
const reasonField = z.string(expected("text")).min(1).max(64);

/** Every command as files and the operator's API carry it. A field that is not named here is an error. */
export const commandSchema = z.discriminatedUnion("type", [
  z.strictObject({ type: commandType("list"), ...common, ...listingFields }),
  z.strictObject({
    type: commandType("order"),
    ...common,
    mpid: mpidField,
    role,
    mostRoutedShares: sharesField.optional(),
    ...orderFields,
  }),
  z.strictObject({ type: commandType("cancel"), ...common, ...orderKey, ...cancelFields }),
  z.strictObject({ type: commandType("replace"), ...common, ...orderKey, ...replaceFields }),
  z.strictObject({ type: commandType("tradeNow"), ...common, ...orderKey }),
  z.strictObject({
    type: commandType("quote"),
    ...common,
    mpid: mpidField,
    role,
    ...quoteFields,
  }),
  z.strictObject({ type: commandType("awayQuote"), ...common, venue: venueField, ...twoSides }),
  z.strictObject({
    type: commandType("awayTrade"),
    ...common,
    venue: venueField,
    price: priceField,
    quantity: sharesField.min(1, expected("at least 1")),
  }),
  z.strictObject({
    type: commandType("awayMarket"),
    ...common,
    venue: venueField,
    linked: flagField.optional(),
    dark: flagField.optional(),
    selfHelp: flagField.optional(),
  }),
  z.strictObject({
    type: commandType("routeReport"),
    ...common,
    routeId: idField,
    executed: sharesField,
    price: priceField.optional(),
    done: flagField.optional(),
  }),
  z.strictObject({
    type: commandType("marketMaker"),
    ...common,
    mpid: mpidField,
    standing: oneOf(MARKET_MAKER_STANDINGS),
    mode: oneOf(QUOTE_MODES).optional(),
  }),
  z.strictObject({
    type: commandType("breakTrade"),
    ...common,
    tradeId: idField,
    tradedAt: timeField,
    price: priceField,
    quantity: sharesField,
    buy: z.strictObject(orderKey),
    sell: z.strictObject(orderKey),
    reason: oneOf(BREAK_REASONS).optional(),
  }),
  z.strictObject({
    type: commandType("cancelAll"),
    ...common,
    mpid: mpidField,
    reason: oneOf(CANCEL_ALL_REASONS)
      .optional()
      .describe(
        "With a reason, it works while the system is closed. `disconnected` spares GTC orders and orders for a cross",
      ),
  }),
  z.strictObject({
    type: commandType("halt"),
    ...common,
    reason: reasonField.optional().describe("The default is `news`"),
    price: priceField.optional(),
    underwriter: mpidField.optional(),
  }),
  z.strictObject({
    type: commandType("resume"),
    ...common,
    reason: reasonField.optional(),
    force: flagField.optional().describe("Crosses at once"),
  }),
  z.strictObject({ type: commandType("ipo"), ...common, mpid: mpidField.optional(), ...ipoFields }),
  z.strictObject({
    type: commandType("bands"),
    ...common,
    referencePrice: priceField.optional(),
    lower: priceField,
    upper: priceField,
  }),
  z.strictObject({
    type: commandType("index"),
    at: timeField.optional(),
    value: priceField,
    previousClose: priceField.optional(),
  }),
  z.strictObject({
    type: commandType("circuitBreaker"),
    ...marketWideFields,
    level: z.literal([1, 2, 3], expected("1, 2 or 3")),
  }),
  z.strictObject({
    type: commandType("shortSaleTest"),
    ...common,
    active: flagField,
    previousClose: priceField.optional(),
  }),
  z.strictObject({ type: commandType("officialClose"), ...common, price: priceField }),
  z.strictObject({ type: commandType("auxiliary"), ...marketWideFields, ...auxiliaryFields }),
  z.strictObject({ type: commandType("contingency"), ...marketWideFields }),
  z.strictObject({ type: commandType("corporateAction"), ...common, ...corporateActionFields }),
  z.strictObject({
    type: commandType("closure"),
    ...marketWideFields,
    date: dateField,
    marketClose: timeOfDayField.optional(),
    lifted: flagField.optional(),
  }),
  z.strictObject({ type: commandType("explain"), ...common }),
  z.strictObject({ type: commandType("tick"), ...marketWideFields }),
  z.strictObject({ type: commandType("book"), ...common }),
  ...SYSTEMS.commands,
]);

/** A command with decimal prices and its time as text. Without a `symbol`, it is for every symbol. */
export type Command = z.infer<typeof commandSchema>;
export type CommandOf<T extends Command["type"]> = Extract<Command, { type: T }>;

export function symbolOf(command: Command): string | undefined {
  return "symbol" in command ? command.symbol : undefined;
}
