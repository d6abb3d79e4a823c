import { expect, it } from "vitest";
import { eventually, LIST_ACME, order, venueInProcess } from "../support/venue.ts";

async function openVenue() {
  const venue = await venueInProcess({ start: "2026-03-02 10:00" });
  await venue.run(LIST_ACME);
  return { venue, alfa: await venue.newMember("ALFA"), beta: await venue.newMember("BETA", "marketMaker") };
}

it("answers a new order, a retry, a conflict, a refusal and a malformed one, each with its status", async () => {
  const { venue, alfa } = await openVenue();
  const bid = order("a", "buy", 100, "10.00");
  const first = await alfa("POST", "/v1/orders", bid);
  expect(first).toMatchObject({ status: 201, body: { order: { openQuantity: 100 }, events: [{ type: "accepted" }] } });
  expect(await alfa("POST", "/v1/orders", bid)).toMatchObject({ status: 200, body: first.body });

  const refusals = [
    [409, await alfa("POST", "/v1/orders", { ...bid, quantity: 200 })],
    [422, await alfa("POST", "/v1/orders", order("b", "buy", 100, "10.001"))],
    [400, await alfa("POST", "/v1/orders", { ...order("c", "buy", 100, "10.00"), quantty: 1 })],
    [401, await venue.anyone("POST", "/v1/orders", bid)],
    [403, await alfa("POST", "/v1/admin/commands", { commands: [LIST_ACME] })],
  ];
  for (const [status, answer] of refusals) {
    expect([answer.status, answer.headers.get("content-type")]).toEqual([status, "application/problem+json"]);
  }
  expect((await venue.anyone("GET", "/v1/health")).status).toBe(200);
  expect(venue.logs).toEqual([]);
});

it("answers 202 with the order's location", async () => {
  const { alfa } = await openVenue();
  const queued = await alfa("POST", "/v1/orders", order("a/1 %", "buy", 100, "10.00"), { prefer: "respond-async" });
  expect(queued.status).toBe(202);
  await eventually(async () => {
    expect((await alfa("GET", queued.headers.get("location"))).body.order).toMatchObject({ clientOrderId: "a/1 %" });
  });
});

it("lets only its owner read, replace and cancel an order", async () => {
  const { venue, alfa, beta } = await openVenue();
  const path = "/v1/orders/ACME/a";
  await alfa("POST", "/v1/orders", order("a", "buy", 500, "10.00"));
  await beta("POST", "/v1/orders", order("b", "sell", 100, "10.00"));
  await beta("POST", "/v1/orders", order("hidden", "sell", 100, "10.05", { orderType: "nonDisplayed" }));
  expect((await alfa("GET", path)).body.order).toMatchObject({ openQuantity: 400, executedQuantity: 100 });
  for (const [method, body] of [["GET"], ["PATCH", { price: "9.00" }], ["DELETE"]]) {
    expect((await beta(method, path, body)).status).toBe(404);
  }

  expect((await alfa("PATCH", path, { price: "9.99", quantity: 400 })).body.order.openQuantity).toBe(300);
  const reduce = () => alfa("DELETE", `${path}?quantity=100`, undefined, { "idempotency-key": "once" });
  expect([(await reduce()).status, (await reduce()).status]).toEqual([200, 200]);
  expect((await venue.anyone("GET", "/v1/symbols/ACME/book")).body).toMatchObject({
    bids: [{ price: "9.99", quantity: 200 }],
    asks: [],
  });
  expect((await alfa("DELETE", path)).body.order).toMatchObject({ status: "cancelled", openQuantity: 0 });
});
