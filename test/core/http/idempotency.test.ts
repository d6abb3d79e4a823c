import { expect, it } from "vitest";
import { Table } from "../../../lib/core/store/table.ts";
import { terms, useVenue } from "../../support/api.ts";

const venue = useVenue();
const KEY = { "idempotency-key": "k1" };
const cancelSome = (member, quantity = 100) => member.delete(`/v1/orders/AAPL/b?quantity=${quantity}`, undefined, KEY);
const open = async (member) => (await member.get("/v1/orders/AAPL/b")).body.order.openQuantity;

it("takes a partial cancel once, when retries race and after a restart", async () => {
  await venue.ABCD.order("b", "buy", { quantity: 500 });
  const racing = await Promise.all([1, 2, 3, 4].map(() => cancelSome(venue.ABCD)));
  await venue.WXYZ.order("s", "sell");
  venue.restart();
  const late = await cancelSome(venue.ABCD);
  expect(new Set([...racing, late].map(({ text }) => text)).size).toBe(1);
  expect([late.body.order.openQuantity, late.headers["idempotent-replayed"]]).toEqual([400, "true"]);
  expect(await open(venue.ABCD)).toBe(300);
});

it("refuses the same key with another request, and keeps callers' keys apart", async () => {
  for (const member of [venue.ABCD, venue.WXYZ]) await member.order("b", "buy", { quantity: 500 });
  await cancelSome(venue.ABCD);
  expect((await cancelSome(venue.ABCD, 200)).body).toMatchObject({ status: 422, reason: "idempotencyKeyReused" });
  await cancelSome(venue.WXYZ, 200);
  expect([await open(venue.ABCD), await open(venue.WXYZ)]).toEqual([400, 300]);
});

it("finishes a request that failed half-way", async () => {
  const commands = ["AAPL", "MSFT"].map((symbol) => terms("b", "buy", { symbol }));
  const { enqueue } = venue.services;
  venue.services.enqueue = (message) =>
    message.symbol === "MSFT" ? Promise.reject(new Error("down")) : enqueue(message);
  expect((await venue.ABCD.post("/v1/orders/batch", { commands }, KEY)).status).toBe(500);
  venue.services.enqueue = enqueue;
  const { results } = (await venue.ABCD.post("/v1/orders/batch", { commands }, KEY)).body;
  expect(results.map(({ status }) => status)).toEqual([201, 201]);
});

it("reads a retried operator's times as the first attempt did, though that moved the clock", async () => {
  const commands = [
    { type: "order", mpid: "ABCD", at: "15:00:00", ...terms("b", "buy") },
    { type: "tick", at: "2026-03-03 08:00:00" },
  ];
  venue.restart({ memberMillis: 20, operatorMillis: 20 });
  venue.services.deliverTo(null);
  expect((await venue.operator.post("/v1/admin/commands", { commands }, KEY)).status).toBe(504);
  venue.restart();
  const { body } = await venue.operator.post("/v1/admin/commands", { commands }, KEY);
  expect(body.counts).toMatchObject({ accepted: 1, cancelled: 1 });
  expect((await venue.nobody.get("/v1/clock")).body.now).toBe("2026-03-03T08:00:00.000000000-05:00");
});

it("gives a retry the same new key, without storing it", async () => {
  const add = () => venue.operator.post("/v1/admin/members", { mpid: "NEWM", role: "ecn" }, KEY);
  const stored = [];
  venue.services.intercept = (call, send) => stored.push(JSON.stringify(call.input)) && send();
  const answers = [...(await Promise.all([add(), add()])), await add()];
  expect(answers.map(({ status, body }) => [status, body])).toEqual(Array(3).fill([201, answers[0].body]));
  expect(stored.join()).not.toContain(answers[0].body.key.slice(3));
  expect(await new Table(venue.services, "venue").all({ pk: "key" })).toHaveLength(5);
});
