import { expect, it } from "vitest";
import { order } from "../../support/venue.ts";
import { breakOf } from "../support.ts";
import { attached, buy, cancel, openSession, openVenue, reenter, replace } from "./session.ts";

it("follows an order through its chain, whose sizes count its executions", async () => {
  const { member, sell } = await openVenue();
  const { submit, expectEvents, orderEntry, events } = await attached(member);
  submit(buy("a", 500, "10.00"));
  await expectEvents("accepted a open=500 done=0");
  await sell(100, "10.00");
  submit(replace("a", "b", { quantity: 600, price: "10.01" }), cancel("b", { size: 400 }));
  await expectEvents(
    "executed a open=400 done=100",
    "replaced b open=500 done=100",
    "cancelled b open=300 done=100 requested",
  );
  submit(reenter("b", "c", 700, "10.03", { timeInForce: "GTC" }), replace("c", "d", { quantity: 400 }));
  await expectEvents("replaced c open=600 done=100", "replaced d open=300 done=100");
  await sell(300, "10.00");
  submit(cancel("d", { id: "x" }));
  await expectEvents("executed d open=0 done=400", "cancelRejected d open=0 done=400 tooLate for=x");
  expect(orderEntry.order("a")).toMatchObject({
    status: "filled",
    averagePrice: "10.0225",
    terms: { quantity: 400, timeInForce: "MGTC" },
  });
  expect(events[1]).toMatchObject({
    executionId: "ACME-1B",
    liquidity: "added",
    quantity: 100,
    price: "10.00",
    number: 2,
  });
});

it("answers in the order of the requests, whoever refuses them", async () => {
  const { member } = await openVenue();
  await member.request("PATCH", "/v1/risk/ABCD/controls", { mostNotional: "50000" });
  const { submit, expectEvents, events } = await attached(member);
  submit(
    buy("a", 100, "10.00"),
    buy("risk", 9000, "10.00"),
    buy("tick", 100, "10.001"),
    buy("where", 100, "10.00", { symbol: "NOPE" }),
    { type: "aside", id: "mine", note: "bad" },
    buy("b", 100, "9.99"),
    buy("text", 100, "ten"),
    buy("a", 100, "10.00"),
    cancel("nothing"),
    cancel("b"),
    cancel("risk"),
  );
  await expectEvents(
    "accepted a open=100 done=0",
    expect.stringMatching(/^rejected risk/),
    expect.stringMatching(/^rejected tick/),
    "rejected where open=0 done=0 unknownSymbol",
    "aside for=mine",
    "accepted b open=100 done=0",
    "rejected text open=0 done=0 invalidInput",
    "rejected a open=0 done=0 duplicateId",
    "cancelRejected unknownOrder",
    "cancelled b open=0 done=0 requested",
    "cancelRejected risk open=0 done=0 unknownOrder",
  );
  expect([events[1].report, events[2].report?.type]).toEqual([undefined, "rejected"]);
  expect(events[6].cause.message).toMatch(/^price must be/);
});

it("leaves an order as it was when a change is refused, unless a re-entry has already cancelled it", async () => {
  const { member } = await openVenue();
  const { submit, expectEvents } = await attached(member);
  submit(buy("a", 100, "10.00"), replace("a", "b", { price: "10.001" }), cancel("b"), cancel("a", { size: 100 }));
  submit(
    reenter("a", "c", 100, "10.00", { side: "sell" }),
    { type: "tradeNow", orderId: "a" },
    reenter("a", "d", 100, "10.001"),
  );
  await expectEvents(
    "accepted a open=100 done=0",
    expect.stringMatching(/^cancelRejected a open=100 .* for=b/),
    "cancelRejected a open=100 done=0 staleId",
    "cancelRejected a open=100 done=0 nothingToCancel",
    "cancelRejected a open=100 done=0 invalidReplace for=c",
    "tradeNow a open=100 done=0",
    expect.stringMatching(/^cancelled a open=0 .* for=d/),
  );
});

it("answers the requests that wait for the opening cross once it is over (4752(a)(7))", async () => {
  const { member, moveClock, run } = await openVenue("2026-03-02 09:20");
  const { submit, expectEvents } = await attached(member);
  const day = { timeInForce: "MDAY" };
  submit(buy("fills", 100, "10.00", day), buy("b", 100, "9.90", day), buy("c", 100, "9.80", day));
  await expectEvents(...["fills", "b", "c"].map((id) => `accepted ${id} open=100 done=0`));
  await run({ type: "order", mpid: "WXYZ", ...order("s", "sell", 100, "10.00", { orderType: "LOO" }) });
  await moveClock("09:29");
  submit(cancel("fills", { id: "x" }), replace("b", "b2", { quantity: 200 }), replace("b2", "b3", { quantity: 300 }));
  submit(reenter("c", "c2", 300, "9.80"));
  await expectEvents(
    "suspended fills open=100 done=0 awaitingOpeningCross for=x",
    "suspended b open=100 done=0 awaitingOpeningCross for=b2",
    "cancelRejected b open=100 done=0 alreadyPending for=b3",
    "suspended c open=100 done=0 awaitingOpeningCross for=c2",
  );
  await moveClock("09:31");
  await expectEvents(
    "executed fills open=0 done=100",
    "cancelRejected fills open=0 done=100 tooLate for=x",
    "replaced b2 open=200 done=0",
    "replaced c2 open=300 done=0",
  );
});

it("tells a session of its own orders, and a drop copy of all the member's from its start on", async () => {
  const { member, clearer, sell } = await openVenue();
  await member.enter(order("rest", "buy", 300, "10.00"));
  await sell(100, "10.00");
  const [one, two] = [await attached(member), await attached(member)];
  const copy = await attached(clearer, { dropCopy: true });
  one.submit(buy("a", 100, "10.01"));
  await one.expectEvents("accepted a open=100 done=0");
  two.submit(buy("a", 200, "10.00", { side: "sell" }));
  await two.expectEvents("accepted a open=200 done=0", "executed a open=100 done=100", "executed a open=0 done=200");
  await one.expectEvents("executed a open=0 done=100");
  await copy.expectEvents(
    "accepted a open=100 done=0",
    "accepted a open=200 done=0",
    "executed a open=0 done=100",
    "executed a open=100 done=100",
    "executed rest open=100 done=200",
    "executed a open=0 done=200",
  );
  expect(() => copy.submit(buy("b", 100, "10.00"))).toThrow("a drop copy takes no orders");
});

it.each(["the connection", "the gateway"])(
  "cancels all but cross and GTC orders when %s is lost (IM-6200-1(c))",
  async (lost) => {
    const { member } = await openVenue();
    await member.enter(order("another's", "buy", 100, "9.00"));
    let session = await attached(member);
    session.orderEntry.connected({ cancelOnDisconnect: true });
    session.submit(
      buy("day", 100, "9.90"),
      buy("gtc", 100, "9.90", { timeInForce: "GTC" }),
      buy("loc", 100, "9.90", { orderType: "LOC" }),
    );
    await session.orderEntry.idle();
    if (lost === "the connection") {
      await session.expectEvents(...["day", "gtc", "loc"].map((id) => `accepted ${id} open=100 done=0`));
      session.orderEntry.disconnected();
    } else {
      await session.close();
      session = await attached(member, { path: session.path });
    }
    await session.expectEvents("cancelled day open=0 done=0 disconnected");
    expect(session.orderEntry.liveOrders().map(({ id }) => id)).toEqual(["gtc", "loc"]);
    expect((await member.orders({ status: "open" })).orders).toHaveLength(3);
  },
);

it("frees an ended order's id the next day, forgets it the day after, and tells of a break all along", async () => {
  const { member, sell, run, moveClock } = await openVenue();
  const { submit, expectEvents, orderEntry, events } = await attached(member);
  submit(buy("a", 200, "10.00"), buy("gtc", 100, "9.00", { timeInForce: "GTC" }));
  await orderEntry.idle();
  const trades = [...(await sell(100, "10.00")), ...(await sell(100, "10.00"))].filter(({ type }) => type === "trade");
  await expectEvents(
    "accepted a open=200 done=0",
    "accepted gtc open=100 done=0",
    "executed a open=100 done=100",
    "executed a open=0 done=200",
  );
  await moveClock("2026-03-03 10:00");
  await run(breakOf(trades[0]));
  await expectEvents("broken a open=0 done=100");
  expect([orderEntry.day, orderEntry.isIdUsed("a"), orderEntry.isIdUsed("gtc")]).toEqual(["2026-03-03", false, true]);
  orderEntry.beginDay("2026-03-04");
  await run(breakOf(trades[1]));
  await expectEvents("broken a open=0 done=0");
  expect(events.slice(-2).map(({ executionId, order }) => [executionId, order.number])).toEqual([
    ["ACME-1B", 1],
    ["ACME-2B", 3],
  ]);
});

it("is full while too many requests wait, and refuses another member's log", async () => {
  const { member } = await openVenue();
  const { submit, orderEntry, close, path } = openSession({ maxPending: 2 });
  submit(buy("a", 100, "9.00"), buy("b", 100, "9.00"));
  expect(orderEntry.isFull).toBe(true);
  orderEntry.attach(member);
  await orderEntry.waitForCapacity();
  expect([orderEntry.isFull, orderEntry.order("a").status]).toEqual([false, "open"]);
  await close();
  expect(() => openSession({ path, mpid: "WXYZ" })).toThrow("belongs to a trading session of ABCD");
});
