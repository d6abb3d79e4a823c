import { readdirSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { latestSnapshot } from "../../lib/core/journal/book-snapshot.ts";
import { headOf } from "../../lib/core/journal/read.ts";
import { frame, writeFields } from "../../lib/gateways/fix/codec/writer.ts";
import { ouchTrader } from "../gateways/clients.ts";
import { dial, PASSWORD } from "../gateways/support.ts";
import { eventually, order, orderOf, venueInProcess } from "../support/venue.ts";
import { callerOf, expectStoredAnswers, LATEST, unpackVenue, VENUES } from "./stored-venue.ts";

const tradesIn = (events) => events.filter(({ type }) => type === "trade");

/** It asks for new numbers, since whether the old ones still hold depends on the real date. */
async function logOnWithReset({ fix }, user) {
  const SendingTime = new Date().toISOString().replaceAll("-", "").replace("T", "-").slice(0, 17);
  const header = { MsgType: "A", SenderCompID: `${user}.${PASSWORD}`, TargetCompID: "INET", MsgSeqNum: 1, SendingTime };
  const connection = await dial(fix);
  connection.socket.write(frame(writeFields({ ...header, EncryptMethod: 0, HeartBtInt: 30, ResetSeqNumFlag: "Y" })));
  await eventually(() => expect(connection.text()).toContain("\x0135=A\x01"));
  return connection;
}

it("has a stored venue of this release's format", () => {
  expect(readdirSync(VENUES)).toContain(LATEST);
});

describe.each(readdirSync(VENUES))("the stored venue %s", (name) => {
  it("gives the answers that it gave before it was stored", async () => {
    const { dataDirectory, answers } = unpackVenue(name);
    const venue = await venueInProcess({ dataDirectory });
    await expectStoredAnswers(venue, answers);
    const { head } = await latestSnapshot(venue.services, "ACME");
    expect(head.number).toBeLessThan((await headOf(venue.services, "ACME")).number);
    const { trades } = (await venue.anyone("GET", "/v1/symbols/ACME/trades")).body;
    expect(trades.map(({ broken }) => broken)).toEqual([undefined, undefined, true]);
    expect(venue.logs).toEqual([]);
  });

  it("keeps its keys, controls, halt, queue and requests, and trades on into the next day", async () => {
    const venue = await venueInProcess({ dataDirectory: unpackVenue(name).dataDirectory });
    const [alfa, beta, makr, gone] = ["ALFA", "BETA", "MAKR", "GONE"].map((mpid) => callerOf(venue, mpid));
    const enter = (member, ...terms) => member("POST", "/v1/orders", order(...terms));
    expect((await gone("GET", "/v1/me")).status).toBe(401);
    expect((await enter(alfa, "large", "buy", 5_001, "9.90")).body.reason).toBe("shareSizeControl");
    expect((await makr("GET", "/v1/orders/WAIT/queued")).body.order.status).toBe("open");
    expect(await enter(beta, "tuesday", "sell", 100, "10.00")).toMatchObject({ status: 200 });
    expect((await venue.anyone("GET", "/v1/symbols/HALT")).body.halted).toBe(true);
    expect(tradesIn(await venue.run(orderOf("BETA", "b", "sell", 100, "10.00", { symbol: "HALT" })))).toEqual([]);
    const reopened = [...(await venue.run({ type: "resume", symbol: "HALT" })), ...(await venue.moveClock("10:30"))];
    expect(tradesIn(reopened)).toMatchObject([{ buy: { clientOrderId: "held" } }]);

    await venue.moveClock("2026-03-04 10:00");
    const trades = tradesIn(await venue.run(orderOf("BETA", "wednesday", "sell", 1_000, "9.90")));
    const bought = (id) =>
      trades.reduce((sum, { buy, quantity }) => sum + (buy.clientOrderId === id ? quantity : 0), 0);
    expect([trades[0].tradeId, bought("reserve"), bought("gtc"), bought("day")]).toEqual([4, 600, 300, 0]);
    expect((await alfa("GET", "/v1/positions")).body.positions).toMatchObject([{ symbol: "ACME", shares: 1_200 }]);
    expect(venue.logs).toEqual([]);
  });

  it("replays its OUCH session, and reports fills of the orders that came by FIX and OUCH", async () => {
    const venue = await venueInProcess({ dataDirectory: unpackVenue(name).dataDirectory, gateway: {} });
    expect(venue.gateway?.ports.itch, venue.logs.join()).toBeDefined();
    const [buyer, seller] = [
      await logOnWithReset(venue.gateway.ports, "ALFA"),
      await ouchTrader(venue.gateway.ports, "BETA"),
    ];
    await venue.run(orderOf("MAKR", "up", "buy", 100, "10.05"), orderOf("MAKR", "down", "sell", 1_000, "9.98"));
    await eventually(() => {
      expect(seller.messagesOf("A")).toMatchObject([{ token: "OUCH1" }]);
      expect(seller.messagesOf("E")).toMatchObject([{ token: "OUCH1", shares: 100, price: 100_500 }]);
      const fill = buyer
        .text()
        .split("8=FIX.4.2")
        .find((message) => message.includes("\x0139=2\x01"));
      expect(fill).toContain("\x0111=FIX1\x01");
    });
  });
});
