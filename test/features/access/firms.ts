import { ANYONE, KEY_HOLDERS, OPERATOR } from "./callers.ts";

const NEWM = { mpid: "NEWM" };

export const FIRMS = {
  "GET /v1/firms": [KEY_HOLDERS],
  "POST /v1/admin/members/{mpid}/suspension": [OPERATOR, { reason: "unpaid fees" }, NEWM],
  "DELETE /v1/admin/members/{mpid}/suspension": [OPERATOR, undefined, NEWM],
  "DELETE /v1/admin/members/{mpid}/clearing": [OPERATOR, undefined, NEWM],
  "POST /v1/admin/members/{mpid}/clearing": [OPERATOR, { clearingFirm: "NEWM" }, NEWM],
  "POST /v1/registrations/{symbol}": [["ABCD"], { action: "requestWithdrawal", grounds: "legal" }],
  "POST /v1/admin/members/{mpid}/registrations/{symbol}": [OPERATOR, { action: "mark", mode: "passive" }],
  "GET /v1/registrations": [KEY_HOLDERS],
  "GET /v1/symbols/{symbol}/market-makers": [ANYONE],
  "GET /v1/symbols/{symbol}/compliance": [KEY_HOLDERS],
};
