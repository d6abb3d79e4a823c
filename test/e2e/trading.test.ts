import { expect, it } from "vitest";
import { projectedSeq } from "../../lib/core/projections/history.ts";
import { eventually, LIST_ACME, order, orderOf, venueInProcess, venueOnDisk } from "../support/venue.ts";

const OPEN = "2026-03-02T09:30:00.000000000-05:00";
const ON_OPEN = [
  orderOf("ALFA", "moo", "buy", 300, undefined, { orderType: "MOO" }),
  orderOf("BETA", "loo", "sell", 300, "10.02", { orderType: "LOO" }),
];

it("trades through the opening cross on a manual clock, and tells each member and the bus", async () => {
  const venue = await venueInProcess();
  const alfa = await venue.newMember("ALFA");
  await venue.run(LIST_ACME);
  const own = await venue.subscribe({ channel: "executions" }, alfa.key);
  const bus = [];
  venue.onBusEvent((event) => bus.push(event));
  await venue.run(...ON_OPEN);

  const events = await venue.moveClock("09:31");
  const cross = { type: "cross", kind: "open", price: "10.02", quantity: 300, time: OPEN };
  expect(events.filter(({ type }) => type === "cross")).toMatchObject([cross]);
  expect((await alfa("GET", "/v1/orders/ACME/moo")).body.order).toMatchObject({ executedQuantity: 300 });
  await eventually(() => expect(own.messages.map(({ type }) => type)).toEqual(["accepted", "trade"]));
  expect(JSON.stringify(own.messages)).not.toContain("BETA");
  await eventually(() =>
    expect(bus).toMatchObject([{ source: "crossbook", "detail-type": "trade", detail: { price: "10.02" } }]),
  );
  await eventually(async () => expect(await projectedSeq(venue.services, "ACME")).toBe(events.at(-1).seq));
  expect(venue.logs).toEqual([]);
});

it("holds the cross on a sped-up clock with no request to prompt it, by wake-ups renewed after a restart", async () => {
  const before = await venueOnDisk();
  await before.run(LIST_ACME, ...ON_OPEN);
  await before.stop();

  const venue = await venueInProcess({ dataDirectory: before.dataDirectory, clock: "120x" });
  const trades = async () => (await venue.anyone("GET", "/v1/symbols/ACME/trades")).body.trades;
  await eventually(async () => expect(await trades()).toMatchObject([{ price: "10.02", quantity: 300, time: OPEN }]));
  expect(venue.logs).toEqual([]);
});

it("sends a subscriber each trade once and in order, while members send side by side", async () => {
  const venue = await venueInProcess({ start: "2026-03-02 10:00" });
  await venue.run(LIST_ACME, orderOf("MAKR", "offer", "sell", 100_000, "10.00"));
  const { messages } = await venue.subscribe({ channel: "trades", symbol: "ACME" });
  const members = await Promise.all(["ALFA", "BETA", "GAMA", "DLTA"].map((mpid) => venue.newMember(mpid)));
  await Promise.all(
    members.map(async (member) => {
      for (let n = 1; n <= 50; n++) await member("POST", "/v1/orders", order(`n${n}`, "buy", n, "10.00"));
    }),
  );
  await venue.stop();

  const counted = Array.from({ length: 200 }, (_, index) => index + 1);
  await eventually(() => expect(messages.map(({ tradeId }) => tradeId)).toEqual(counted));
  expect(messages.map(({ seq }) => seq)).toEqual(counted);
  expect(venue.logs).toEqual([]);
});
