/** A whole number of $0.0001. */
export type Price = number & { readonly unit?: "price" };
export type Shares = number & { readonly unit?: "shares" };

export const DOLLAR: Price = 10_000;
export const CENT: Price = 100;

/** Rule 4703(c): $199,999.99. */
export const HIGHEST_PRICE: Price = 1_999_999_900;
/** Rule 4703(b). */
export const MAX_SHARES: Shares = 999_999;

/** Writes a price in dollars, with two decimals or as many more as it needs. */
export function formatPrice(price: Price): string {
  if (price < 0) return `-${formatPrice(-price)}`;
  if (!Number.isInteger(price)) return (price / DOLLAR).toFixed(10).replace(/0+$/, "");
  const decimals = String(DOLLAR + (price % DOLLAR));
  const end = price % CENT === 0 ? 3 : price % 10 === 0 ? 4 : 5;
  return `${Math.floor(price / DOLLAR)}.${decimals.slice(1, end)}`;
}
