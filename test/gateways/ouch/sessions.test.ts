import { expect, it } from "vitest";
import { packet } from "../../../lib/gateways/soup/packets.ts";
import { order } from "../../support/venue.ts";
import { enter, ouchVenue } from "./trader.ts";

const TEN = 100_000;

it("replays across a restart, with a fill that came meanwhile exactly once", async () => {
  const { trader, stop, start, clients } = await ouchVenue();
  const before = await trader("ALFA");
  before.send(enter("one", "B", 300, TEN));
  await before.expectNext({ type: "A" });
  await stop();
  await clients.BETA.enter(order("hit", "sell", 100, "10.00"));
  const again = await start();
  const after = await again.trader("ALFA", { session: "20260302", sequence: 3 });
  await after.expectNext({ type: "E", token: "one", shares: 100 });
  after.send(enter("one", "B", 300, TEN), enter("two", "B", 100, TEN));
  await after.expectNext({ type: "A", token: "two" });
  await (await again.trader("alfa", { sequence: 1 })).expectNext(...before.all(), ...after.all());
});

it("ends the day, and begins a session in which tokens are free again", async () => {
  const { trader, venue } = await ouchVenue({ start: "2026-03-02 19:50" });
  const monday = await trader("ALFA");
  monday.send(enter("one", "B", 100, TEN));
  await monday.expectNext({ type: "A" });
  await venue.moveClock("20:00");
  await monday.expectNext({}, {});
  expect(
    monday
      .all()
      .slice(2)
      .map(({ type, event, reason }) => type + (event ?? reason))
      .sort(),
  ).toEqual(["CT", "SE"]);
  monday.send(enter("late", "B", 100, TEN));
  await monday.expectNext({ type: "J", reason: "C" });
  await venue.moveClock("2026-03-03 04:01");
  await monday.closed;
  expect(monday.transcript().at(-1)).toBe("Z");
  expect((await trader("ALFA", { session: "20260302" })).transcript()).toEqual(["JS"]);
  const tuesday = await trader("ALFA");
  expect(tuesday.transcript()[0]).toBe("A 20260303 1");
  tuesday.send(enter("one", "B", 100, TEN));
  await tuesday.expectNext({ type: "A", token: "one" });
});

it("cancels on disconnect only when the last connection has gone", async () => {
  const { trader } = await ouchVenue({ accounts: { ALFA: { cancelOnDisconnect: true } } });
  const [one, mirror] = [await trader("ALFA"), await trader("ALFA")];
  one.send(enter("a", "B", 100, TEN));
  await one.expectNext({ type: "A" });
  one.socket.write(packet("U", Buffer.from("Xshort")));
  await one.closed;
  expect(one.transcript().at(-1)).toBe("+a message of type X has 19 bytes, not 6");
  mirror.send(enter("b", "B", 100, TEN, { crossType: "C", timeInForce: 0 }));
  await mirror.expectNext({ type: "A", token: "a" }, { type: "A", token: "b" });
  mirror.socket.end();
  await mirror.closed;
  await (await trader("ALFA", { sequence: 4 })).expectNext({ type: "C", token: "a", shares: 100, reason: "Z" });
});

it("refuses a wrong password and a drop copy, and takes up a changed account where it was", async () => {
  const { trader, file } = await ouchVenue({ accounts: { DROP: { mpid: "ALFA", dropCopy: true } } });
  expect((await trader("ALFA", { password: "WRONG" })).transcript()).toEqual(["JA"]);
  expect((await trader("DROP")).transcript()).toEqual(["JA"]);
  const before = await trader("ALFA");
  before.send(enter("one", "B", 100, TEN));
  await before.expectNext({ type: "A" });
  file.accounts[0] = { ...file.accounts[0], selfTrade: "cancelOldest" };
  const after = await trader("ALFA");
  await before.closed;
  expect(before.transcript().at(-1)).toBe("+the account has been changed");
  after.send(enter("two", "S", 100, TEN));
  await after.expectNext({ token: "one" }, { token: "two" }, { type: "C", token: "one", reason: "Q" });
});
