// The other spellings that a CSV file may use for column names and values.

/** Spellings that differ only in case, spaces and punctuation share a key: `Client Order ID`, `client_order_id`. */
export function normalizeName(name: string): string {
  return name.toLowerCase().replace(/[\s_./\-()$]/g, "");
}

/** The field of a column of free text, which is not read. */
export const COMMENT_FIELD = "remark";

/** The normalized names that blotters and FIX use for the fields. A field's own name takes precedence. */
export const HEADING_ALIASES: Readonly<Record<string, readonly string[]>> = {
  at: ["time", "timestamp", "datetime", "timeet", "transacttime"],
  date: ["tradedate"],
  type: ["command", "action"],
  symbol: ["ticker", "stock", "sym", "instrument"],
  mpid: ["firm", "member", "participant"],
  clientOrderId: ["id", "orderid", "clordid"],
  side: ["buysell", "bs"],
  quantity: ["qty", "shares", "size", "orderqty"],
  price: ["px", "limit", "limitprice", "priceusd"],
  orderType: ["ordtype"],
  timeInForce: ["tif"],
  displayQuantity: ["displayqty", "displaysize", "maxfloor"],
  previousClose: ["prevclose"],
  roundLot: ["roundlotsize", "lotsize"],
  [COMMENT_FIELD]: ["remark", "remarks", "note", "notes", "comment", "comments", "memo"],
};

/** Normalized short forms of a field's values. */
export const VALUE_ALIASES: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  side: { b: "buy", s: "sell", ss: "sellShort", short: "sellShort", sse: "sellShortExempt" },
  orderType: { lmt: "limit", mkt: "market" },
};

export const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ...["true", "t", "yes", "y", "1"].map((word): [string, boolean] => [word, true]),
  ...["false", "f", "no", "n", "0"].map((word): [string, boolean] => [word, false]),
]);
