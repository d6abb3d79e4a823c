import { terms } from "../../support/api.ts";
import { MEMBERS, OPERATOR } from "./callers.ts";

async function afterSelfTrade(venue, who) {
  const order = (side) => ({ type: "order", mpid: "SELF", ...terms(`${who}-${side}`, side, { symbol: "BRK.B" }) });
  await venue.run(order("buy"), order("sell"));
  return [undefined, { symbol: "BRK.B", alertId: 1 }];
}

export const SURVEILLANCE = {
  "GET /v1/admin/alerts/{symbol}/{alertId}": [OPERATOR, afterSelfTrade],
  "GET /v1/admin/alerts": [OPERATOR],
  "GET /v1/admin/trails/{mpid}/{symbol}/{clientOrderId}": [OPERATOR],
  "GET /v1/trails/{symbol}/{clientOrderId}": [MEMBERS],
};
