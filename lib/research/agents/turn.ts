import { BUY, SELL, type Sign } from "../../engine/prices.ts";
import { CENT, DOLLAR, formatPrice, type Price } from "../../engine/units.ts";
import type { Command, CommandOf } from "../../protocol/commands.ts";
import type { MarketEvent } from "../../protocol/events.ts";
import type { Random } from "./random.ts";
import type { Character } from "./symbols.ts";

export type OrderTerms = Omit<CommandOf<"order">, "type" | "symbol" | "mpid" | "clientOrderId" | "side">;

/** What the bots of one symbol know when it is their turn, and how they act. */
export interface Turn {
  readonly symbol: string;
  readonly character: Character;
  readonly dice: Random;
  /** The venue's seconds since midnight, and since the last turn. */
  readonly now: number;
  readonly seconds: number;
  /** Negative once the cross is past. */
  readonly secondsUntil: Readonly<Record<"open" | "close", number>>;
  readonly halted: boolean;
  /** The orders to expect in this turn, by the symbol and the hour. */
  readonly flow: number;
  readonly fair: Price;
  readonly trend: number;
  /** The best market maker's spread at this hour. */
  readonly spread: Price;
  send(command: Command): void;
  /** Gives the order's `clientOrderId`. */
  order(mpid: string, sign: Sign, terms: OrderTerms): string;
}

export interface Bot {
  act(turn: Turn): void;
  /** Hears the events of the symbol's last turn. */
  hear?(event: MarketEvent): void;
  /** The orders that it keeps track of. */
  readonly remembered?: number;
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
export function behind({ fair, spread }: Turn, sign: Sign, spreads: number): string {
  const half = Math.max(1, spread - tickAt(fair)) / 2;
  return limitAt(sign, fair - sign * (half + spreads * spread));
}

export function eitherSide(dice: Random, chanceOfBuying = 0.5): Sign {
  return dice.chance(chanceOfBuying) ? BUY : SELL;
}
