import { catchUp } from "../../../lib/core/projections/consumer.ts";
import { projectorOf } from "../../../lib/core/projections/projector.ts";
import { FEATURES } from "../../../lib/features/index.ts";
import { terms } from "../../support/api.ts";
import { KEY_HOLDERS, MEMBERS, OPERATOR } from "./callers.ts";

const ITSELF = ["ABCD", ...OPERATOR];
const ITS_CLEARING_FIRM = ["WXYZ", ...OPERATOR];

async function correspondent(venue) {
  await venue.operator.post("/v1/admin/members", { mpid: "RISK", role: "orderEntry", clearingFirm: "WXYZ" });
  return { mpid: "RISK" };
}

async function largeTrade(venue) {
  const order = (side) => ({ type: "order", mpid: "RISK", ...terms(side, side, { symbol: "BRK.B" }) });
  await venue.run(order("buy"), order("sell"));
  await catchUp(venue.services, projectorOf(FEATURES), "BRK.B");
  const { reviews } = (await venue.operator.get("/v1/risk/RISK/reviews")).body;
  return { mpid: "RISK", reviewId: reviews[0].reviewId };
}

export const RISK = {
  "GET /v1/risk": [KEY_HOLDERS],
  "PATCH /v1/risk/{mpid}/controls": [ITSELF, { mostNotional: "900000000" }],
  "PATCH /v1/risk/{mpid}/levels": [ITSELF, { grossNotional: "900000000" }],
  "PATCH /v1/risk/{mpid}/allocation": [ITSELF, { toClearingFirm: false }],
  "POST /v1/risk/{mpid}/reinstatement": [ITSELF],
  "GET /v1/risk/{mpid}": [ITSELF],
  "PATCH /v1/admin/risk/{mpid}": [OPERATOR, { mostRoutedShares: 50_000 }],
  "PATCH /v1/risk/{mpid}/thresholds": [
    ITS_CLEARING_FIRM,
    async (venue) => [{ singleTradeLimit: "1000" }, await correspondent(venue)],
  ],
  "PATCH /v1/risk/{mpid}/reviews/{reviewId}": [
    ITS_CLEARING_FIRM,
    async (venue) => [{ decision: "accept" }, await largeTrade(venue)],
  ],
  "GET /v1/risk/{mpid}/reviews": [ITS_CLEARING_FIRM, undefined, { mpid: "RISK" }],
  "GET /v1/risk/{mpid}/notices": [ITS_CLEARING_FIRM, undefined, { mpid: "RISK" }],
  "POST /v1/heartbeat": [MEMBERS, { timeoutSeconds: 900 }],
  "DELETE /v1/heartbeat": [MEMBERS],
};
