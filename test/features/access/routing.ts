import { OPERATOR } from "./callers.ts";

const LINK = { kind: "simulated", name: "SLOW", symbols: ["AAPL"], quotes: [{ symbol: "AAPL", bid: "9.00" }] };

export const ROUTING = {
  "POST /v1/admin/links": [OPERATOR, LINK],
  "GET /v1/admin/links": [OPERATOR],
  "POST /v1/admin/links/{name}/self-help": [OPERATOR, { active: true }, { name: "SLOW" }],
  "GET /v1/admin/orders-away": [OPERATOR],
  "GET /v1/admin/error-account": [OPERATOR],
  "DELETE /v1/admin/links/{name}": [OPERATOR, undefined, { name: "SLOW" }],
};
