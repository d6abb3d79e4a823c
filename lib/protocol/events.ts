import type { OrderAttributes } from "../engine/commands.ts";
import type { EngineEvent } from "../engine/events.ts";
import { formatDay, formatTimeOfDay } from "../engine/time.ts";
import { formatPrice } from "../engine/units.ts";
import { formatInstant } from "./eastern.ts";
import { type CalendarField, conversions, convertField, type InstantField, type PriceField } from "./units.ts";

type AsText<T> = T extends null | undefined ? T : T extends readonly unknown[] ? readonly string[] : string;

/** `T` with its prices and times as text. */
export type Formatted<T> = T extends number
  ? T
  : T extends object
    ? { readonly [K in keyof T]: K extends PriceField | InstantField | CalendarField ? AsText<T[K]> : Formatted<T[K]> }
    : T;

type Published<E> = E extends EngineEvent
  ? Formatted<Omit<E, "at" | "attributes">> & { readonly time: string } & (E extends { attributes: OrderAttributes }
        ? Formatted<OrderAttributes>
        : unknown)
  : never;

/** An event as the operator sees it: decimal prices, `time` as text, and an order's attributes beside its terms. */
export type MarketEvent = Published<EngineEvent>;
export type MarketEventOf<T extends MarketEvent["type"]> = Extract<MarketEvent, { type: T }>;

const toText = conversions({ price: formatPrice, instant: formatInstant, day: formatDay, timeOfDay: formatTimeOfDay });

/** Copies any engine value, with its prices and times as text. */
export function formatUnits<T extends object>(value: T): Formatted<T> {
  return convertField("", value, toText) as Formatted<T>;
}

export function toMarketEvent<E extends EngineEvent>(event: E): MarketEventOf<E["type"]> {
  const { type, symbol, seq, at } = event;
  const published: Record<string, unknown> = { type, symbol, seq, time: formatInstant(at) };
  for (const field in event) {
    if (field === "attributes") Object.assign(published, convertField(field, event[field], toText));
    else if (field !== "at") published[field] = convertField(field, event[field], toText);
  }
  return published as MarketEventOf<E["type"]>;
}

/** The `type`, `symbol` and `time` of `toMarketEvent(event)`, and those of its other fields that are named. */
export function formatEventFields(event: EngineEvent, fields: ReadonlySet<string>): Record<string, unknown> {
  const selected: Record<string, unknown> = { type: event.type, symbol: event.symbol, time: formatInstant(event.at) };
  const copyFields = (source: object) => {
    for (const field in source) {
      if (fields.has(field)) selected[field] = convertField(field, source[field as keyof object], toText);
    }
  };
  copyFields(event);
  if ("attributes" in event) copyFields(event.attributes);
  return selected;
}
