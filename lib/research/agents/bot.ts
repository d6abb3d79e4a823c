import { BUY, SELL, type Sign } from "../../engine/prices.ts";
import { CENT, DOLLAR, formatPrice, type Price } from "../../engine/units.ts";
import type { Command, CommandOf } from "../../protocol/commands.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import type { Random } from "./random.ts";
import type { TradingProfile } from "./symbols.ts";

export type OrderTerms = Omit<CommandOf<"order">, "type" | "symbol" | "mpid" | "clientOrderId" | "side">;

/** What the bots of one symbol know at one step of the simulation, and how they act. */
export interface Step {
  readonly symbol: string;
  readonly profile: TradingProfile;
  readonly random: Random;
  /** The venue's seconds since midnight, and since the last step. */
  readonly nowSeconds: number;
  readonly elapsedSeconds: number;
  /** Negative once the cross is past. */
  readonly secondsUntil: Readonly<Record<"open" | "close", number>>;
  readonly halted: boolean;
  /** How many orders to expect in this step, given the symbol and the time of day. */
  readonly expectedOrders: number;
  readonly fair: Price;
  readonly trend: number;
  /** The best market maker's spread at this hour. */
  readonly spread: Price;
  send(command: Command): void;
  /** Returns the order's `clientOrderId`. */
  order(mpid: string, sign: Sign, terms: OrderTerms): string;
}

export interface Bot {
  act(step: Step): void;
  /** Called with each event that the last step caused in the symbol. */
  onEvent?(event: MarketEvent): void;
  /** How many orders it keeps track of. */
  readonly trackedOrders?: number;
}

export const SIDES = [BUY, SELL] as const;

export function tickAt(price: Price): Price {
  return price < DOLLAR ? 1 : CENT;
}

/** The nearest valid price that is no more aggressive. */
export function limitAt(sign: Sign, price: Price): string {
  const tick = tickAt(price);
  return formatPrice(Math.max(1, (sign === BUY ? Math.floor(price / tick) : Math.ceil(price / tick)) * tick));
}

/** A price `spreads` behind the best market maker's. Below zero it is more aggressive. */
export function priceBehind({ fair, spread }: Step, sign: Sign, spreads: number): string {
  const half = Math.max(1, spread - tickAt(fair)) / 2;
  return limitAt(sign, fair - sign * (half + spreads * spread));
}

export function randomSide(random: Random, buyProbability = 0.5): Sign {
  return random.chance(buyProbability) ? BUY : SELL;
}
