import { type MessageOf, number, text, type Values } from "../binary/layouts.ts";

const [code, stock, mpid] = [text(1), text(8), text(4)];
// Prices count $0.0001.
const [price, shares, long] = [number(4), number(4), number(8)];

/** What follows the type's letter in every message. */
export const HEADER = { locate: number(2), tracking: number(2), nanos: number(6) };

const add = { reference: long, side: code, shares, stock, price };
const executed = { reference: long, shares, match: long };

/** Each message's own fields, in their order on the wire. */
export const LAYOUTS = {
  S: { event: code },
  R: {
    stock,
    marketCategory: code,
    financialStatus: code,
    roundLot: shares,
    roundLotsOnly: code,
    classification: code,
    subType: text(2),
    authenticity: code,
    shortSaleThreshold: code,
    ipo: code,
    luldTier: code,
    etp: code,
    leverage: number(4),
    inverse: code,
  },
  H: { stock, state: code, reserved: code, reason: text(4) },
  Y: { stock, action: code },
  L: { mpid, stock, primary: code, mode: code, state: code },
  // These levels alone have eight decimals.
  V: { level1: long, level2: long, level3: long },
  W: { level: code },
  K: { stock, releaseSeconds: number(4), qualifier: code, price },
  J: { stock, referencePrice: price, upperCollar: price, lowerCollar: price, extensions: number(4) },
  h: { stock, market: code, action: code },
  A: add,
  F: { ...add, attribution: mpid },
  E: executed,
  C: { ...executed, printable: code, price },
  X: { reference: long, shares },
  D: { reference: long },
  U: { reference: long, newReference: long, shares, price },
  P: { ...add, match: long },
  Q: { shares: long, stock, price, match: long, crossType: code },
  B: { match: long },
  I: {
    paired: long,
    imbalance: long,
    direction: code,
    stock,
    farPrice: price,
    nearPrice: price,
    referencePrice: price,
    crossType: code,
    variation: code,
  },
  N: { stock, interest: code },
  O: {
    stock,
    eligible: code,
    minimumPrice: price,
    maximumPrice: price,
    nearPrice: price,
    nearTime: long,
    lowerCollar: price,
    upperCollar: price,
  },
} as const;

export type ItchBody = MessageOf<typeof LAYOUTS>;
export type ItchMessage = ItchBody & Values<typeof HEADER>;
