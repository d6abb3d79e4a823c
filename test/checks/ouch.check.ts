import { once } from "node:events";
import { connect, createServer } from "node:net";
import { Client } from "soupbintcp";
import { expect, it, onTestFinished } from "vitest";
import { inbound, outbound } from "../../lib/gateways/ouch/messages.ts";
import { packet } from "../../lib/gateways/soup/packets.ts";
import { cancel, enter, ouchVenue, replace } from "../gateways/ouch/trader.ts";
import { login, packetsOf, soupClient } from "../gateways/soup/client.ts";
import { eventually, PASSWORD } from "../gateways/support.ts";
import { dissect } from "../support/pcap.ts";
import { order } from "../support/venue.ts";

/** A relay to the port, which keeps what each side sent. */
async function recordingProxy(port) {
  const chunks = { client: [], server: [] };
  const relay = createServer((client) => {
    const server = connect(port, "127.0.0.1");
    for (const [from, socket] of Object.entries({ client, server })) {
      socket.on("data", (bytes) => chunks[from].push(bytes)).on("error", () => {});
      onTestFinished(() => void socket.destroy());
    }
    client.pipe(server).pipe(client);
  });
  await once(relay.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void relay.close());
  const packets = (from) => packetsOf(Buffer.concat(chunks[from])).map((each) => ({ from, ...each }));
  return { port: relay.address().port, packets: () => [...packets("client"), ...packets("server")] };
}

const [TOKEN, SIDE, REFERENCE] = ["order_token", "buy_sell_indicator", "order_reference_number"];
const EXECUTION = { shares: "executed_shares", price: "execution_price" };

/** What Wireshark calls each of our fields, and where that depends on the message. */
const NAMES = {
  type: "packet_type",
  nanos: "timestamp",
  token: TOKEN,
  side: SIDE,
  reference: REFERENCE,
  timeInForce: "tif",
  iso: "iso_eligible",
  minimum: "min_quantity",
  crossType: "cross_type",
  customerType: "customer_type",
  existingToken: "existing_order_token",
  previousToken: "previous_order_token",
  event: "event_code",
  state: "order_state",
  bboWeight: "bbo_weight_indicator",
  liquidity: "liquidity_flag",
  match: "match_number",
  prevented: "quantity_prevented_from_trading",
  referencePrice: "reference_price",
  referenceType: "reference_price_type",
};
const NAMES_IN = {
  U: { token: "replacement_order_token" },
  C: { shares: "decrement_shares", reason: "cancel_reason" },
  D: { shares: "decrement_shares", reason: "cancel_reason", price: "execution_price" },
  E: EXECUTION,
  G: EXECUTION,
  F: { ...EXECUTION, reason: "trade_correction_reason" },
  B: { reason: "broken_trade_reason" },
  J: { reason: "reject_reason" },
};

function fieldsOf(message) {
  return Object.entries(message).map(([name, value]) => [
    `ouch.${NAMES_IN[message.type]?.[name] ?? NAMES[name] ?? name}`,
    value,
  ]);
}

/** tshark writes a letter in quotes or as its code, and a time as a clock does. */
function asOurs(field, [text] = [], ours) {
  if (field === "ouch.timestamp") return text?.split(":").reduce((sum, part) => sum * 60 + Math.round(part * 1e9), 0);
  if (typeof ours === "number") return Number(text);
  if (/^\d+$/.test(text) && ours.length <= 1) return String.fromCharCode(text).trimEnd();
  return text?.replace(/^'(.)'$/, "$1").trimEnd();
}

/** Has tshark read the packets, and compares every field of every OUCH message that it knows. Trade Now is not one. */
function expectTsharkAgrees(packets, soupFields = []) {
  const messages = packets.map(({ type, payload }) => ({ U: inbound, S: outbound })[type]?.decode(payload));
  const fields = messages.map((message) => (message === undefined || message.type === "N" ? [] : fieldsOf(message)));
  const pieces = packets.map(({ from, type, payload }) => ({ from, bytes: packet(type, payload) }));
  const wanted = ["soupbintcp.packet_type", ...soupFields, ...fields.flat().map(([field]) => field)];
  const { frames, faults, details } = dissect(pieces, "soupbintcp", wanted);
  expect(faults).toEqual([]);
  expect(frames.map((frame) => asOurs("", frame["soupbintcp.packet_type"], "?"))).toEqual(
    packets.map(({ type }) => type),
  );
  expect(fields.map((all, at) => all.map(([field, ours]) => [field, asOurs(field, frames[at][field], ours)]))).toEqual(
    fields,
  );
  return { details, read: (field) => frames.flatMap((frame) => frame[field] ?? []).map((text) => text.trim()) };
}

const typesOf = (packets) => [...new Set(packets.map(({ type }) => type))].sort().join("");

it("lets the soupbintcp package trade through a day, and tshark reads all that passed", async () => {
  const { port, venue, clients, breakFirstTrade } = await ouchVenue({ start: "2026-03-02 15:45" });
  const wire = await recordingProxy(port);
  const client = new Client({ host: "127.0.0.1", port: wire.port });
  const received = [];
  client.on("message", (bytes) => received.push(outbound.decode(bytes)));
  const expectTypes = (types) => eventually(() => expect(received.map(({ type }) => type).join("")).toMatch(types));
  const send = (...messages) => messages.map((message) => client.send(inbound.encode(message)));
  await once(client, "connect");
  client.login({ username: "alfa", password: PASSWORD, requestedSession: "", requestedSequenceNumber: 1 });
  expect(await once(client, "accept")).toEqual([{ session: "  20260302", sequenceNumber: 1 }]);

  await clients.BETA.enter(order("bid", "buy", 100, "10.05"));
  await venue.run({ type: "awayQuote", symbol: "ACME", venue: "NYSE", bid: "9.90", bidSize: 100 });
  send(enter("sell", "S", 500, 100_500), replace("sell", "sell 2", 600, 101_000));
  await expectTypes(/^SAEU$/);
  expect(received[2]).toMatchObject({ token: "sell", shares: 100, price: 100_500, liquidity: "R" });
  expect((await clients.BETA.executions()).executions).toMatchObject([{ quantity: 100, price: "10.05" }]);
  send({ type: "M", token: "sell 2", side: "E", shares: 400 }, { type: "N", token: "sell 2" }, cancel("sell 2"));
  send(enter("bad", "B", 100, 100_000, { stock: "NONE" }), enter("locks", "S", 100, 99_000));
  send(enter("loc", "B", 200, 90_000, { crossType: "C", timeInForce: 0 }));
  await expectTypes(/UMNCJATA$/);
  await breakFirstTrade();
  await venue.moveClock("15:56");
  send(cancel("loc", 100), cancel("loc"));
  await expectTypes(/BIP$/);
  await eventually(() => expect(typesOf(wire.packets())).toMatch(/H.*R/));
  await venue.moveClock("20:00");
  await expectTypes(/P[CS]{3}$/);
  await Promise.all([once(client, "ending"), venue.moveClock("2026-03-03 04:00")]);
  client.end();

  const packets = wire.packets();
  const soup = ["soupbintcp.username", "soupbintcp.session"];
  const { read, details } = expectTsharkAgrees(packets, soup);
  expect(soup.map(read)).toEqual([["alfa"], ["", "20260302"]]);
  const numbers = [...details().matchAll(/sequence number: (\d+)/gi)].map(([, number]) => Number(number));
  expect(numbers).toEqual([1, 1, ...received.map((_, index) => index + 1)]);
  expect(typesOf(packets)).toBe("AHLRSUZ");
  expect(typesOf(received)).toBe("ABCEIJMNPSTU");
});

it("has tshark read a refused login, a debug packet and a logout", async () => {
  const { port } = await ouchVenue();
  const packets = [];
  for (const bytes of [login({ password: "WRONG" }), packet("R"), packet("O")]) {
    const client = await soupClient(port, bytes);
    await client.closed;
    packets.push(
      { from: "client", ...packetsOf(bytes)[0] },
      ...client.packets().map((each) => ({ from: "server", ...each })),
    );
  }
  const { read } = expectTsharkAgrees(packets, ["soupbintcp.reject_code", "soupbintcp.text"]);
  expect(asOurs("", read("soupbintcp.reject_code"), "?")).toBe("A");
  expect(read("soupbintcp.text")).toContain("the first packet must be a login request");
});

it("has tshark read the three messages that the gateway can write and never sends", () => {
  const execution = {
    nanos: 34_200_123_456_789,
    token: "t",
    shares: 7,
    price: 123_400,
    liquidity: "A",
    match: 2 ** 40,
  };
  const messages = [
    { ...execution, type: "D", reason: "Q", prevented: 5 },
    { ...execution, type: "G", referencePrice: 123_500, referenceType: "I" },
    { ...execution, type: "F", reason: "N" },
  ];
  expectTsharkAgrees(messages.map((message) => ({ from: "server", type: "S", payload: outbound.encode(message) })));
});
