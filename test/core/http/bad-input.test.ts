import { expect, it } from "vitest";
import { MAX_BODY_BYTES } from "../../../lib/core/venue/limits.ts";
import { httpEvent, terms, useVenue } from "../../support/api.ts";

const venue = useVenue();
const buy = (more) => terms("b", "buy", more);
const tick = { type: "tick", at: "11:00:00" };

const CASES = [
  ["post", "/v1/orders", '{"symbol":', 400, /^body is not valid JSON/],
  ["post", "/v1/orders", "[]", 400, /^body must be an object/],
  ["post", "/v1/orders", "null", 400, /^body must be an object/],
  ["post", "/v1/orders", undefined, 400, /symbol is required/],
  ["post", "/v1/orders", buy({ quantity: "100" }), 400, /^quantity must be a whole number/],
  ["post", "/v1/orders", buy({ timeInforce: "IOC" }), 400, /^timeInforce is not a known field/],
  ["post", "/v1/orders", `{"__proto__":{},${JSON.stringify(buy()).slice(1)}`, 400, /^__proto__ is not a known/],
  ["post", "/v1/orders", buy({ mpid: "WXYZ" }), 400, /^mpid must be ABCD/],
  ["post", "/v1/orders", buy({ role: "ecn" }), 400, /^role is not a known field/],
  ["post", "/v1/orders", buy({ at: "09:00:00" }), 400, /^at is not a known field/],
  ["post", "/v1/orders", buy({ symbol: "NONE" }), 422, /^symbol NONE is not listed/],
  ["post", "/v1/orders", " ".repeat(MAX_BODY_BYTES + 1), 413, /^body must be at most/],
  ["post", "/v1/orders?dry=1", buy(), 400, /^dry is not a known query parameter/],
  ["patch", "/v1/orders/AAPL/b", {}, 400, /^body must have price, quantity, openQuantity or side/],
  ["patch", "/v1/orders/AAPL/b", { quantity: 1, openQuantity: 1 }, 400, /^openQuantity cannot/],
  ["delete", "/v1/orders/AAPL/b?qty=1", undefined, 400, /^qty is not a known query parameter/],
  ["delete", "/v1/orders/AAPL/b?quantity=", undefined, 400, /^quantity must be a whole number/],
  ["delete", "/v1/orders/AAPL/b?quantity=1&quantity=2", undefined, 400, /^quantity is given more than once/],
  ["delete", "/v1/orders/AAPL/b?quantity=1", { quantity: 2 }, 400, /^quantity is given/],
  ["delete", "/v1/orders", { symbol: "MSFT" }, 400, /^symbol is not a known field/],
  ["delete", "/v1/orders/", undefined, 404, /no route/],
  ["delete", "/v1/orders/AAPL/a?clientOrderId=b", undefined, 400, /^clientOrderId in the query needs/],
  ["get", "/v1/orders?limit=0", undefined, 400, /^limit must be a whole number from 1 to 1000/],
  ["get", "/v1/orders?after=nonsense", undefined, 400, /^after must be/],
  ["get", "/v1/symbols/NONE/book", undefined, 404, /^symbol NONE is not listed/],
  ["get", "/v1/symbols/aapl/book", undefined, 400, /^symbol must be a symbol/],
  ["get", "/v1/order", undefined, 404, /no route "\/v1\/order"/],
  ["patch", "/v1/orders", {}, 405, /POST.*not PATCH/],
  ["post", "/v1/admin/commands", { commands: [tick, { type: "halt" }] }, 400, /^commands\[1\].symbol is required/],
  ["post", "/v1/admin/commands?events=trades", { commands: [tick] }, 400, /^events must be all, none/],
  ["post", "/v1/admin/clock", { to: "25:00" }, 400, /^to must be an Eastern time/],
  ["post", "/v1/admin/members", { mpid: "NEWM", role: "operator" }, 400, /^role must be one of/],
];

it("answers bad input with a problem that names the field and the cause, and writes nothing", async () => {
  venue.services.calls.length = 0;
  for (const [method, url, body, status, detail] of CASES) {
    const answer = await (url.includes("admin") ? venue.operator : venue.ABCD)[method](url, body);
    expect({ url, status: answer.status, type: answer.headers["content-type"], detail: answer.body.detail }).toEqual({
      url,
      status,
      type: "application/problem+json",
      detail: expect.stringMatching(detail),
    });
  }
  expect(venue.services.calls).not.toContain("put");
  expect(await venue.events()).toEqual([]);
});

it("reads a body in base64, and refuses one that is not UTF-8", async () => {
  const post = (bytes) =>
    venue.api({ ...httpEvent("POST", "/v1/orders", venue.ABCD.key, bytes.toString("base64")), isBase64Encoded: true });
  expect((await post(Buffer.from(JSON.stringify(buy())))).statusCode).toBe(201);
  expect(JSON.parse((await post(Buffer.from([0x22, 0xff, 0x22]))).body).detail).toBe("body must be text in UTF-8");
});

it("keeps a failure's cause for the log", async () => {
  venue.services.intercept = () => Promise.reject(new Error("table secret-name is gone"));
  const { status, text } = await venue.ABCD.order("b", "buy");
  expect([status, text.includes("secret-name")]).toEqual([500, false]);
  expect(venue.services.logs.at(-1).details.error.message).toContain("secret-name");
});
