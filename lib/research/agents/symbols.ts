import type { SymbolListing } from "../../protocol/listing.ts";

/** How a symbol trades. */
export interface TradingProfile {
  /** The standard deviation of a day's return. */
  readonly volatility: number;
  /** The best market maker's spread, as a fraction of the price. */
  readonly spread: number;
  readonly ordersPerSecond: number;
  readonly usualShares: number;
}

/** Nasdaq's test symbols, so that the demo never clashes with a file of real orders. */
const DEMO_PROFILES: Readonly<Record<string, TradingProfile & { readonly previousClose: string }>> = {
  ZVZZT: { previousClose: "100.00", volatility: 0.014, spread: 0.0002, ordersPerSecond: 1.2, usualShares: 200 },
  ZWZZT: { previousClose: "25.00", volatility: 0.018, spread: 0.0004, ordersPerSecond: 0.5, usualShares: 400 },
  ZXZZT: { previousClose: "7.50", volatility: 0.03, spread: 0.0013, ordersPerSecond: 0.25, usualShares: 700 },
  ZJZZT: { previousClose: "412.00", volatility: 0.016, spread: 0.0005, ordersPerSecond: 0.2, usualShares: 100 },
  ZBZZT: { previousClose: "58.40", volatility: 0.022, spread: 0.0012, ordersPerSecond: 0.1, usualShares: 200 },
  ZAZZT: { previousClose: "2.15", volatility: 0.04, spread: 0.009, ordersPerSecond: 0.04, usualShares: 900 },
};

const DEFAULT_PROFILE: TradingProfile = { volatility: 0.02, spread: 0.0006, ordersPerSecond: 0.3, usualShares: 200 };

export const DEMO_SYMBOLS: readonly SymbolListing[] = Object.entries(DEMO_PROFILES).map(
  ([symbol, { previousClose }]) => ({
    symbol,
    previousClose,
  }),
);

export function profileOf(symbol: string): TradingProfile {
  return DEMO_PROFILES[symbol] ?? DEFAULT_PROFILE;
}
