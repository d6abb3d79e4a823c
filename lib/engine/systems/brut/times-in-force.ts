import { because } from "../../cause.ts";
import type { AttributeName, TimeInForce } from "../../commands.ts";
import type { Cause } from "../../events.ts";
import type { Market } from "../../market.ts";
import type { Order } from "../../orders/order.ts";
import { during, timesInForce } from "../../orders/time-in-force.ts";
import { scheduleActivation } from "../../routing/activation.ts";
import { expireAt } from "../../schedule/expiry.ts";
import { hoursToday } from "../../schedule/hours.ts";
import { after, type Instant, isBefore, SECOND } from "../../time.ts";
import { TIMES } from "./citations.ts";

const allDay = during("entryOnly", "preMarket", "marketHours", "postMarket");
const untilClose = during("preMarket", "marketHours");
const TO_END = {
  rule: TIMES,
  enteredIn: allDay,
  inForceIn: { ...untilClose, postMarket: true },
  expires: "atEnd",
} as const;
const TO_CLOSE = {
  rule: TIMES,
  enteredIn: { ...untilClose, entryOnly: true },
  inForceIn: untilClose,
  expires: "atClose",
} as const;

/** Brut's IOC, DAY and GTC are SIOC, MDAY and MGTC. SDAY, which an order has if it names none, is GTX. */
export const BRUT_TIMES_IN_FORCE = timesInForce({
  SIOC: TO_END,
  MDAY: TO_CLOSE,
  MGTC: TO_CLOSE,
  GTCO: { ...TO_CLOSE, enteredIn: allDay, expires: "never" },
  GTX: TO_END,
  SDAY: TO_END,
  GTT: { ...TO_END, takesExpireAt: true },
  EFT: TO_END,
});

/** The attributes that say when, each with the one time-in-force that takes it. */
const TIMING: readonly (readonly [AttributeName, TimeInForce])[] = [
  ["expireAt", "GTT"],
  ["expireAfterSeconds", "GTT"],
  ["expireDate", "GTCO"],
  ["effectiveAt", "EFT"],
];
export const TIMING_ATTRIBUTES = TIMING.map(([name]) => name);

/** The end that the order gives as a span or a date. */
function chosenEnd({ now, calendar }: Market, { attributes }: Order): Instant | undefined {
  const { expireAfterSeconds, expireDate } = attributes;
  if (expireAfterSeconds !== undefined) return after(now, expireAfterSeconds * SECOND);
  if (expireDate === undefined) return undefined;
  return { day: expireDate, nanos: (calendar.hoursOn(expireDate) ?? calendar.usual).close };
}

function timingFault(market: Market, order: Order): string | undefined {
  const { attributes, timeInForce } = order;
  const stray = TIMING.find(([name, owner]) => attributes[name] !== undefined && owner !== timeInForce);
  if (stray !== undefined) return `${stray[0]} is for ${stray[1]} orders`;
  if (timeInForce === "GTT" && (attributes.expireAt === undefined) === (attributes.expireAfterSeconds === undefined))
    return "GTT needs either expireAt or expireAfterSeconds";
  if (timeInForce === "EFT" && (attributes.effectiveAt ?? Number.POSITIVE_INFINITY) >= hoursToday(market).end)
    return "EFT needs an effectiveAt before the end of the day";
  const end = chosenEnd(market, order);
  return end === undefined || isBefore(market.now, end) ? undefined : "the order's end has already passed";
}

export function timingRefusal(market: Market, order: Order): Cause | undefined {
  const sentence = timingFault(market, order);
  return sentence === undefined ? undefined : because("invalidExpiry", TIMES, sentence);
}

/** Sets the order's own start and end, the first time that it is processed. */
export function scheduleStartAndEnd(market: Market, order: Order): void {
  const { expiresAt, activatesAt } = order.notes;
  const end = expiresAt === undefined ? chosenEnd(market, order) : undefined;
  if (end !== undefined) expireAt(market, order, end);
  if (activatesAt === undefined) scheduleActivation(market, order, order.attributes.effectiveAt);
}
