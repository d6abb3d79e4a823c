import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, vi } from "vitest";
import { VenueClient } from "../../../lib/client/index.ts";
import { SessionLog } from "../../../lib/gateways/log/index.ts";
import { newFolder } from "../../support/folder.ts";
import { orderOf, venueInProcess } from "../../support/venue.ts";
import { moldReceiver } from "../mold/receiver.ts";
import { eventually, gatewayVenue } from "../support.ts";
import { booksAt, booksFrom, logIn, startItchFeed } from "./listener.ts";

const codesOf = ({ messages }) => messages.map(({ type, event }) => (event ? `S:${event}` : type)).join(" ");
const shows = (listener, codes) =>
  vi.waitFor(() => expect(codesOf(listener)).toBe(codes), { timeout: 8_000, interval: 10 });
const OPENING = "S:O R Y H S:S S:Q";
const GTC = { timeInForce: "SGTC" };

it("publishes what the public may see, the same on both transports", async () => {
  const { venue, context, logs } = await gatewayVenue();
  await venue.run(orderOf("ALFA", "a", "buy", 300, "10.00"));
  const mold = await moldReceiver();
  const { port } = await startItchFeed(context, { mold: { port: 0, destinations: [mold.destination] } });
  const soup = await logIn(port);
  expect(soup.answer).toEqual({ session: "2026-03-02", sequenceNumber: 1 });
  await shows(soup, `${OPENING} A`);
  await venue.run(
    orderOf("BETA", "hidden", "sell", 500, "10.05", { orderType: "nonDisplayed" }),
    orderOf("BETA", "b", "sell", 100, "10.00"),
    orderOf("ALFA", "c", "buy", 100, "10.05"),
    { type: "replace", symbol: "ACME", mpid: "ALFA", clientOrderId: "a", price: "9.99" },
    { type: "halt", symbol: "ACME" },
  );
  await shows(soup, `${OPENING} A E P U H`);
  await venue.run({ type: "list", symbol: "TOOLONGFORIT" }, { type: "list", symbol: "LATE" });
  await shows(soup, `${OPENING} A E P U H R Y H`);
  expect(soup.messages.at(-1)).toMatchObject({ stock: "LATE", locate: 2 });
  await eventually(() => expect(mold.messagesOf("2026-03-02")).toEqual(soup.bytes));
  await eventually(() =>
    expect(logs).toContain("ITCH: TOOLONGFORIT is left out, as ITCH has room for only 8 characters"),
  );
  expect((await logIn(port, { password: "WRONG" })).answer).toEqual({ rejectReasonCode: "A" });
});

it("ends a day's session, and opens the next with the orders that rested", async () => {
  const { venue, context } = await gatewayVenue();
  await venue.run({ type: "list", symbol: "IDLE" }, orderOf("ALFA", "a", "buy", 300, "10.00", GTC));
  const mold = await moldReceiver();
  const { port } = await startItchFeed(context, { mold: { port: 0, destinations: [mold.destination] } });
  const monday = await logIn(port);
  await shows(monday, "S:O R Y H R Y H S:S S:Q A");
  await venue.run({ type: "tick", symbol: "ACME", at: "2026-03-03 08:00" });
  await eventually(() => expect(monday.isOver).toBe(true));
  expect(codesOf(monday)).toMatch(/S:M.* S:E S:C$/);
  const tuesday = await logIn(port);
  await shows(tuesday, "S:O R Y H R Y H A S:S");
  await eventually(() => expect(mold.messagesOf("2026-03-03")).toEqual(tuesday.bytes));
  expect(mold.sessions.get("2026-03-02")).toMatchObject({ messages: monday.bytes, isOver: true });
  expect((await logIn(port, { requestedSession: "2026-03-02" })).answer).toEqual({ rejectReasonCode: "S" });

  await venue.moveClock("2026-03-04 08:00");
  await eventually(() =>
    expect(readdirSync(join(context.directory, "itch"))).toEqual(["2026-03-03.log", "2026-03-04.log"]),
  );
  const directory = newFolder();
  const latecomer = await logIn((await startItchFeed({ ...context, directory })).port);
  await shows(latecomer, "S:O R Y H R Y H A S:S");
  expect(readdirSync(join(directory, "itch"))).toEqual(["2026-03-04.log"]);
});

it("goes on with no gap or repeat, wherever its log was cut", async () => {
  const { venue, context, clients } = await gatewayVenue();
  const itch = await startItchFeed(context);
  const whole = await logIn(itch.port);
  for (const [index, side] of ["buy", "sell", "buy"].entries()) {
    await venue.run(orderOf(side === "buy" ? "ALFA" : "BETA", `o${index}`, side, 300 - index * 100, "10.00"));
    await shows(whole, `${OPENING} ${["A", "A E", "A E A"][index]}`);
  }
  await itch.stop();
  await venue.run({ type: "cancel", symbol: "ACME", mpid: "ALFA", clientOrderId: "o0" });
  const bytes = readFileSync(join(context.directory, "itch/2026-03-02.log"));
  for (const length of [30, 300, bytes.length - 150, bytes.length - 1, bytes.length]) {
    const directory = newFolder();
    cpSync(context.directory, directory, { recursive: true });
    writeFileSync(join(directory, "itch/2026-03-02.log"), bytes.subarray(0, length));
    const again = await startItchFeed({ ...context, directory });
    const listener = await logIn(again.port);
    await shows(listener, `${OPENING} A E A D`);
    expect(listener.bytes.slice(0, -1)).toEqual(whole.bytes);
    expect(booksFrom(listener.messages)).toEqual(await booksAt(clients.operator));
    await again.stop();
  }
});

it("finishes a change of day that was cut short", async () => {
  const { venue, context } = await gatewayVenue();
  await venue.run(orderOf("ALFA", "a", "buy", 300, "10.00", GTC));
  const itch = await startItchFeed(context);
  const monday = await logIn(itch.port);
  await venue.moveClock("2026-03-03 08:00");
  await eventually(() => expect(monday.isOver).toBe(true));
  await itch.stop();
  const path = join(context.directory, "itch/2026-03-03.log");
  writeFileSync(path, readFileSync(path).subarray(0, 300));
  const { port } = await startItchFeed(context);
  await eventually(async () => expect((await logIn(port)).answer.session).toBe("2026-03-03"));
  await shows(await logIn(port), "S:O R Y H A S:S");
});

it("outlasts a full disk and a venue that restarts", async () => {
  const { venue, context, logs } = await gatewayVenue();
  const listener = await logIn((await startItchFeed(context)).port);
  await shows(listener, OPENING);
  const full = vi.spyOn(SessionLog.prototype, "append").mockImplementationOnce(() => {
    throw new Error("the disk is full");
  });
  await venue.run(orderOf("ALFA", "a", "buy", 300, "10.00"));
  await shows(listener, `${OPENING} A`);
  full.mockRestore();
  expect(logs).toContain("ITCH: the feed is waiting: the disk is full");
  await venue.stop();
  const again = await venueInProcess({ dataDirectory: venue.dataDirectory, port: Number(new URL(venue.url).port) });
  await again.run(orderOf("BETA", "b", "sell", 100, "10.00"));
  await shows(listener, `${OPENING} A E`);
});

it("lists symbols that have no events yet, and reads only those with updates", async () => {
  const symbols = ["IDLA", "IDLB"].map((symbol) => ({ symbol }));
  const { venue, context } = await gatewayVenue({ venue: { symbols } });
  const listener = await logIn((await startItchFeed(context, { pollIntervalMillis: 600_000 })).port);
  await shows(listener, "S:O R Y H R Y H R Y H S:S S:Q");
  const requests = vi.spyOn(VenueClient.prototype, "request");
  await venue.run(orderOf("ALFA", "a", "buy", 300, "10.00"));
  await eventually(() => expect(listener.messages.at(-1).type).toBe("A"));
  expect(new Set(requests.mock.calls.map(([, path]) => path))).toEqual(new Set(["/v1/symbols/ACME/events"]));
  requests.mockRestore();
});

it("finds the first order of a long list's last symbol, entered while it was down", async () => {
  const symbols = Array.from({ length: 210 }, (_, i) => ({
    symbol: `Z${String.fromCharCode(65 + i / 26, 65 + (i % 26))}`,
  }));
  const { symbol } = symbols.at(-1);
  const { venue, context } = await gatewayVenue({ venue: { symbols } });
  const first = await startItchFeed(context);
  const before = await logIn(first.port);
  await eventually(() => expect(codesOf(before)).toMatch(/S:Q$/));
  await first.stop();
  await venue.run({ ...orderOf("ALFA", "a", "buy", 300, "10.00"), symbol });
  const after = await logIn((await startItchFeed(context, { pollIntervalMillis: 100 })).port);
  await eventually(() => expect(after.messages.at(-1)).toMatchObject({ type: "A", stock: symbol, locate: 211 }));
});

it("finds a market maker's position, which no channel announces, and repeats it the next day", async () => {
  const { venue, context } = await gatewayVenue();
  const { port } = await startItchFeed(context, { pollIntervalMillis: 100 });
  const monday = await logIn(port);
  await shows(monday, OPENING);
  await venue.run({ type: "marketMaker", symbol: "ACME", mpid: "MAKR", standing: "active", mode: "passive" });
  await shows(monday, `${OPENING} L`);
  expect(monday.messages.at(-1)).toMatchObject({ mpid: "MAKR", stock: "ACME", primary: "N", mode: "P", state: "A" });
  await venue.moveClock("2026-03-03 08:00");
  await eventually(() => expect(monday.isOver).toBe(true));
  await shows(await logIn(port), "S:O R Y H L S:S");
});

it("needs an operator's key", async () => {
  const { context, file, keys } = await gatewayVenue();
  for (const key of [undefined, keys.ALFA]) {
    file.operatorKey = key;
    await expect(startItchFeed(context)).rejects.toThrow("ITCH needs an operator's key");
  }
});
