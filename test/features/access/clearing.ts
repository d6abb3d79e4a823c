import { ANYONE, KEY_HOLDERS, MEMBERS, OPERATOR } from "./callers.ts";

/** ABCD and WXYZ met in the closing cross. Any other member is given a trade of its own. */
async function ownTrade(venue, who) {
  const query = "/v1/clearing/trades?date=2026-03-02&symbol=";
  if (who === "ECNX") {
    const order = { type: "order", symbol: "BRK.B", mpid: who, quantity: 100, price: "10.00" };
    await venue.run(...["buy", "sell"].map((side) => ({ ...order, side, clientOrderId: `cleared-${side}` })));
  }
  const symbol = who === "ECNX" ? "BRK.B" : "AAPL";
  const { trades = [] } = (await venue[who].get(query + symbol)).body;
  return [{ symbol, tradeId: trades[0]?.tradeId ?? 1 }];
}

export const CLEARING = {
  "POST /v1/clearing/consents": [MEMBERS, ownTrade],
  "POST /v1/clearing/instructions": [MEMBERS, { revealOwnTrades: false }],
  "POST /v1/admin/clearing/disclosures": [OPERATOR, { ground: "regulatory", symbol: "AAPL", tradeId: 1 }],
  "POST /v1/admin/clearing/schedule": [OPERATOR, { rates: { removed: { perShare: "0.00295" } } }],
  "GET /v1/clearing/schedule": [ANYONE],
  "GET /v1/clearing/obligations": [KEY_HOLDERS],
  "GET /v1/clearing/trades": [KEY_HOLDERS],
  "GET /v1/clearing/fees": [KEY_HOLDERS],
  "GET /v1/clearing/file": [KEY_HOLDERS, (_, who) => [undefined, { query: who === "operator" ? "?firm=ABCD" : "" }]],
  "GET /v1/melo/weekly": [ANYONE],
  "GET /v1/melo/monthly": [ANYONE],
};
