import { expect, it } from "vitest";
import { openVenue } from "../../gateways/order-entry/session.ts";
import { eventually, order, orderOf } from "../../support/venue.ts";

it("pages a member's reports as its feed carried them, for itself and its clearing firm alone", async () => {
  const { member, clearer, other, sell, subscribe, keys } = await openVenue();
  const { messages } = await subscribe({ channel: "executions", symbol: "ACME", mpid: "ABCD" }, keys.operator);
  await member.batch([order("a", "buy", 200, "10.00"), order("b", "buy", 100, "10.001")]);
  await sell(100, "10.00");
  await member.cancelAll();
  await eventually(() => expect(messages).toHaveLength(4));
  expect(await clearer.reportFeeds("ABCD")).toEqual([{ symbol: "ACME", last: 4 }]);
  expect(await member.reports("ABCD", "ACME", { limit: 3 })).toEqual({ reports: messages.slice(0, 3), next: 3 });
  expect(await clearer.reports("ABCD", "ACME", { after: 3 })).toEqual({ reports: messages.slice(3), next: null });
  await expect(other.reports("ABCD", "ACME")).rejects.toThrow("neither your MPID nor one that you clear for");
  await expect(member.reports("ABCD", "NOPE")).rejects.toThrow("NOPE is not listed");
});

it("keeps the feed's numbers when it starts from a feed snapshot", async () => {
  const { member, operator, subscribe, keys } = await openVenue();
  const { messages } = await subscribe({ channel: "executions", symbol: "ACME", mpid: "ABCD" }, keys.operator);
  const others = Array.from({ length: 5_100 }, (_, n) =>
    orderOf("WXYZ", `o${n}`, "buy", 100, "9.00", { timeInForce: "IOC" }),
  );
  await operator.request(
    "POST",
    "/v1/admin/commands",
    { commands: [orderOf("ABCD", "a", "buy", 100, "9.00"), ...others] },
    { events: "none" },
  );
  await member.cancelAll();
  await eventually(() => expect(messages).toHaveLength(2));
  expect((await member.reports("ABCD", "ACME", { after: 1 })).reports).toEqual(messages.slice(1));
  expect((await member.reports("ABCD", "ACME")).reports).toEqual(messages);
});

it("runs a batch once under a chosen idempotency key", async () => {
  const { member } = await openVenue();
  const name = { symbol: "ACME", clientOrderId: "a" };
  await member.enter(order("a", "buy", 500, "10.00"));
  for (const _ of [1, 2]) await member.batch([{ type: "cancel", ...name, quantity: 100 }], { idempotencyKey: "k" });
  expect((await member.order(name)).openQuantity).toBe(400);
});
