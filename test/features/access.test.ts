import { expect, it } from "vitest";
import { z } from "zod";
import { routesOf } from "../../lib/core/http/route.ts";
import { FEATURES } from "../../lib/features/index.ts";
import { terms, useVenue } from "../support/api.ts";
import { ANYONE, EVEN_A_WRONG_KEY, KEY_HOLDERS, MEMBERS, OPERATOR } from "./access/callers.ts";
import { CLEARING } from "./access/clearing.ts";
import { COMPLAINTS } from "./access/complaints.ts";
import { DELIVERIES } from "./access/deliveries.ts";
import { FIRMS } from "./access/firms.ts";
import { ITS } from "./access/its.ts";
import { RISK } from "./access/risk.ts";
import { ROUTING } from "./access/routing.ts";
import { SURVEILLANCE } from "./access/surveillance.ts";

const venue = useVenue();

/**
 * For each route: who may call it, a valid body, and any parameters of its own. In place of the last two, a row may
 * have a function that prepares the venue and returns them.
 */
const TABLE = {
  "POST /v1/orders": [MEMBERS, terms("b", "buy", { quantity: 1000 })],
  "GET /v1/orders/{symbol}/{clientOrderId}": [MEMBERS],
  "PATCH /v1/orders/{symbol}/{clientOrderId}": [MEMBERS, { quantity: 900 }],
  "POST /v1/trade-now": [MEMBERS, { symbol: "AAPL", clientOrderId: "b" }],
  "POST /v1/quotes": [["ABCD", "ECNX"], { symbol: "AAPL", bid: "9.50", ask: "10.50" }],
  "DELETE /v1/orders/{symbol}/{clientOrderId}": [MEMBERS, { quantity: 100 }],
  "POST /v1/orders/batch": [MEMBERS, { commands: [terms("s", "sell"), terms("x", "buy", { price: "1.001" })] }],
  "DELETE /v1/orders": [MEMBERS],
  "GET /v1/orders": [MEMBERS],
  "GET /v1/executions": [MEMBERS],
  "GET /v1/positions": [MEMBERS],
  "GET /v1/reports/{mpid}": [["ABCD", ...OPERATOR]],
  "GET /v1/reports/{mpid}/{symbol}": [["ABCD", ...OPERATOR]],
  "GET /v1/me": [KEY_HOLDERS],
  "POST /v1/admin/commands": [
    OPERATOR,
    {
      commands: [
        { type: "order", mpid: "ABCD", ...terms("rests", "buy", { price: "9.00" }) },
        { type: "order", mpid: "ABCD", ...terms("cb", "buy", { orderType: "LOC" }) },
        { type: "order", mpid: "WXYZ", ...terms("cs", "sell", { orderType: "LOC" }) },
        { type: "book", symbol: "AAPL" },
        { type: "halt", symbol: "MSFT", reason: "ipo", underwriter: "ABCD" },
      ],
    },
  ],
  "POST /v1/symbols/{symbol}/ipo": [["ABCD"], { action: "postpone" }, { symbol: "MSFT" }],
  "POST /v1/admin/clock": [OPERATOR, { to: "16:01" }],
  "GET /v1/admin/symbols/{symbol}/crosses": [OPERATOR],
  "GET /v1/symbols": [ANYONE],
  "GET /v1/symbols/{symbol}": [ANYONE],
  "GET /v1/symbols/{symbol}/book": [ANYONE],
  "GET /v1/symbols/{symbol}/quote": [ANYONE],
  "GET /v1/symbols/{symbol}/montage": [ANYONE],
  "GET /v1/symbols/{symbol}/trades": [ANYONE],
  "GET /v1/symbols/{symbol}/imbalance": [ANYONE],
  "GET /v1/symbols/{symbol}/events": [ANYONE],
  "GET /v1/clock": [ANYONE],
  "GET /v1/market": [ANYONE],
  "GET /v1/symbols/{symbol}/bars": [ANYONE],
  "GET /v1/symbols/{symbol}/statistics": [ANYONE],
  "GET /v1/symbols/{symbol}/imbalances": [ANYONE],
  "GET /v1/symbols/{symbol}/order-types": [ANYONE],

  "POST /v1/admin/members": [OPERATOR, { mpid: "NEWM", role: "ecn" }],
  "GET /v1/admin/members": [OPERATOR],
  "POST /v1/admin/members/{mpid}/keys": [OPERATOR],
  "POST /v1/admin/keys": [OPERATOR],
  "GET /v1/admin/keys": [OPERATOR],
  "DELETE /v1/admin/keys/{keyId}": [OPERATOR],
  "GET /v1/admin/changes": [OPERATOR],
  ...DELIVERIES,
  ...FIRMS,
  ...RISK,
  ...ROUTING,
  ...COMPLAINTS,
  ...CLEARING,
  ...SURVEILLANCE,
  ...ITS,
  "GET /v1/health": [EVEN_A_WRONG_KEY],
  "GET /v1/openapi.json": [EVEN_A_WRONG_KEY],
};

it("has a row for every route", () => {
  expect(Object.keys(TABLE).sort()).toEqual(
    routesOf(FEATURES)
      .map(({ method, path }) => `${method} ${path}`)
      .sort(),
  );
});

it("admits each role to its own routes alone, and answers as the OpenAPI document says", async () => {
  venue.wrongKey = venue.client("cb_unknown");
  const { paths, components } = (await venue.nobody.get("/v1/openapi.json")).body;
  const { keyId } = (await venue.operator.post("/v1/admin/keys")).body;
  const params = { symbol: "AAPL", clientOrderId: "b", mpid: "ABCD", keyId };
  const schemas = new Map();
  const schemaOf = (schema) => {
    const text = JSON.stringify({ ...schema, $defs: components.schemas }).replaceAll(
      "#/components/schemas/",
      "#/$defs/",
    );
    if (!schemas.has(text)) schemas.set(text, z.fromJSONSchema(JSON.parse(text)));
    return schemas.get(text);
  };
  for (const [line, [allowed, ...given]] of Object.entries(TABLE)) {
    const [method, path] = line.replace(/^\w+/, (word) => word.toLowerCase()).split(" ");
    for (const who of EVEN_A_WRONG_KEY) {
      const [body, own] = typeof given[0] === "function" ? await given[0](venue, who) : given;
      const url = path.replace(/\{(\w+)\}/g, (_, name) => own?.[name] ?? params[name]);
      const { status, headers, body: answer } = await venue[who][method](url + (own?.query ?? ""), body);
      const refusal = who === "nobody" || who === "wrongKey" ? 401 : 403;
      expect([line, who, status < 300 || status]).toEqual([line, who, allowed.includes(who) || refusal]);
      const { schema } = paths[path][method].responses[status].content[headers["content-type"]];
      expect([line, who, schemaOf(schema).safeParse(answer).error?.issues]).toEqual([line, who, undefined]);
    }
  }
});
