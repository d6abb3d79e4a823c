import { createHash } from "node:crypto";

const FIRST_HASHED_NUMBER = 2 ** 24;
const SYMBOL_NUMBERS = 2 ** 26;
const TRADES_PER_SYMBOL = 2 ** 27;

/**
 * The venue counts trades in each symbol, so a match number holds the symbol too. Both sides of a trade get the same
 * one from any gateway. It stays within 53 bits.
 */
export function matchNumber({ symbol, tradeId }: { symbol: string; tradeId: number }): number {
  return symbolNumber(symbol) * TRADES_PER_SYMBOL + (tradeId % TRADES_PER_SYMBOL);
}

/** Up to five letters have a number to themselves. Any other symbol is hashed into the numbers above those. */
function symbolNumber(symbol: string): number {
  if (/^[A-Z]{1,5}$/.test(symbol)) return [...symbol].reduce((sum, letter) => sum * 27 + letter.charCodeAt(0) - 64, 0);
  return (
    FIRST_HASHED_NUMBER +
    (createHash("sha256").update(symbol).digest().readUInt32BE() % (SYMBOL_NUMBERS - FIRST_HASHED_NUMBER))
  );
}
