import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { listen } from "../../../lib/gateways/server/listener.ts";
import { serveSoup } from "../../../lib/gateways/soup/index.ts";
import { PacketReader, packet, readLogin, SoupError } from "../../../lib/gateways/soup/packets.ts";
import { eventually, PASSWORD } from "../support.ts";
import { login, packetsOf, soupClient } from "./client.ts";

/** A session that echoes each unsequenced message as a sequenced one. */
async function echoServer(stored = ["one", "two", "three"], { limits, ...timing } = {}) {
  const [listeners, clients, logs, reads] = [new Set(), [], [], []];
  const messages = {
    get count() {
      return stored.length;
    },
    read: (from, limit) =>
      reads.push(from) && stored.slice(from - 1, from - 1 + limit).map((text) => Buffer.from(text)),
    onAppend: (listener) => listeners.add(listener) && (() => listeners.delete(listener)),
  };
  const append = (text) => {
    stored.push(text);
    for (const listener of listeners) listener();
  };
  const join = (client) => clients.push(client) && { onMessage: async (bytes) => append(bytes.toString()) };
  const authenticate = async (_, password) => (password === PASSWORD ? { name: "MONDAY", messages, join } : undefined);
  const options = { host: "127.0.0.1", port: 0, limits, log: (line) => logs.push(line) };
  const { port, stop } = await listen(options, (connection) => serveSoup(connection, { authenticate, ...timing }));
  onTestFinished(stop);
  return { port, clients, logs, reads, listeners, append };
}

const unsequenced = (text) => packet("U", Buffer.from(text));

it.each([
  [1, ["A MONDAY 1", "Sone", "Stwo", "Sthree"]],
  [3, ["A MONDAY 3", "Sthree"]],
  [0, ["A MONDAY 3", "Sthree"]],
  [4, ["A MONDAY 4"]],
  ["99999999999999999999", ["A MONDAY 4"]],
])("replays from number %s, and then follows the session", async (sequence, replayed) => {
  const { port, append } = await echoServer();
  const client = await soupClient(port, login({ sequence, session: "MONDAY" }));
  await client.expectTranscript(...replayed);
  append("four");
  await client.expectTranscript(...replayed, "Sfour");
});

it.each([
  ["a wrong password", login({ password: "WRONG" }), "JA"],
  ["another session", login({ session: "SUNDAY" }), "JS"],
  ["a message before the login", unsequenced("x"), "+the first packet must be a login request"],
  ["a short login", packet("L", Buffer.from("ALFA")), "+a login request has 46 bytes after its type, not 4"],
  ["a bad number", login({ sequence: "-1" }), "+the requested sequence number is not a number"],
  ["an empty packet", Buffer.from([0, 0]), "+a packet has from 1 to 1024 bytes, not 0"],
  ["another protocol", Buffer.from("GET / HTTP/1.1\r\n"), "+a packet has from 1 to 1024 bytes, not 18245"],
])("ends the connection on %s, and no other", async (_, bytes, answer) => {
  const { port, append } = await echoServer([]);
  const [good, bad] = [await soupClient(port), await soupClient(port, bytes)];
  await bad.closed;
  expect(bad.transcript()).toEqual([answer]);
  append("still here");
  await good.expectTranscript("A MONDAY 1", "Sstill here");
});

it("handles what is sent behind the login in order, ignores debug packets, and logs out", async () => {
  const { port, listeners } = await echoServer([]);
  const all = [packet("+", Buffer.from("hello")), login(), unsequenced("a"), packet("R"), unsequenced("b")];
  const client = await soupClient(port, Buffer.concat(all));
  await client.expectTranscript("A MONDAY 1", "Sa", "Sb");
  client.socket.write(packet("O"));
  await client.closed;
  expect(listeners.size).toBe(0);
});

it("sends heartbeats, and drops a client that sends none", async () => {
  const client = await soupClient((await echoServer([], { heartbeatMillis: 10, idleTimeoutMillis: 300 })).port);
  await client.closed;
  expect(packetsOf(client.received()).map(({ type }) => type)).toContain("H");
  expect(client.transcript().at(-1)).toBe("+nothing has come from the client for 0.3 seconds");
});

it("sends all that is left before End of Session", async () => {
  const { port, clients, append } = await echoServer([]);
  const client = await soupClient(port);
  await client.expectTranscript("A MONDAY 1");
  append("last");
  await clients[0].endSession();
  await client.closed;
  expect(client.transcript()).toEqual(["A MONDAY 1", "Slast", "Z"]);
});

it("replays no faster than the client reads, and gives up on one that has stopped", async () => {
  const { port, logs, reads } = await echoServer(Array(100_000).fill("x".repeat(1_000)), {
    limits: { stallMillis: 200 },
  });
  (await soupClient(port)).socket.pause();
  await eventually(() => expect(logs.join()).toContain("not reading"));
  expect(reads.at(-1)).toBeLessThan(50_000);
});

it("reads packets that are split anywhere", () => {
  const bytes = Buffer.concat([login(), unsequenced("abc"), packet("R")]);
  for (let cut = 0; cut <= bytes.length; cut++) {
    const [reader, packets] = [new PacketReader(1024), []];
    for (const part of [bytes.subarray(0, cut), bytes.subarray(cut)]) {
      reader.add(part);
      for (let next = reader.next(); next !== undefined; next = reader.next()) packets.push(next);
    }
    expect(packets).toEqual(packetsOf(bytes));
    expect(packets).toHaveLength(3);
  }
});

it("meets any bytes with packets that add up to them, or with its own error", () => {
  const framed = fc.uint8Array({ maxLength: 50, size: "max" }).map((payload) => packet("L", payload));
  const property = fc.property(fc.array(fc.oneof(framed, fc.uint8Array())), (parts) => {
    const bytes = Buffer.concat(parts);
    let packets = [];
    try {
      packets = packetsOf(bytes);
      for (const { payload } of packets) readLogin(payload);
    } catch (error) {
      expect(error).toBeInstanceOf(SoupError);
    }
    const again = Buffer.concat(packets.map(({ type, payload }) => packet(type, payload)));
    expect(again.equals(bytes.subarray(0, again.length))).toBe(true);
  });
  fc.assert(property, { seed: 30, numRuns: 1_000 });
});
