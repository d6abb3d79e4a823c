import fc from "fast-check";
import { expect, it, onTestFinished } from "vitest";
import { MoldServer, parseDestination } from "../../../lib/gateways/mold/index.ts";
import { downstream, header, MAX_PACKET_BYTES, readRequest } from "../../../lib/gateways/mold/packets.ts";
import { RateLimiter } from "../../../lib/gateways/mold/rate-limiter.ts";
import { eventually } from "../support.ts";
import { readPacket, udpSocket } from "./receiver.ts";

const numbered = (count) => Array.from({ length: count }, (_, i) => Buffer.from(String(i + 1).padStart(36)));

function sessionOf(name, held = []) {
  const listeners = new Set();
  const messages = {
    get count() {
      return held.length;
    },
    read: (from, limit) => held.slice(from - 1, from - 1 + limit),
    onAppend: (listener) => listeners.add(listener) && (() => listeners.delete(listener)),
  };
  const append = (more) => {
    held.push(...more);
    for (const listener of listeners) listener();
  };
  return { name, messages, append };
}

async function serverOf(session, options = {}) {
  const usual = { host: "127.0.0.1", port: 0, destinations: [], heartbeatMillis: 20, log: expect.unreachable };
  const server = await MoldServer.open({ ...usual, ...options });
  onTestFinished(() => server.stop());
  await server.begin(session);
  return server;
}

it("sends each message once to each destination, then heartbeats, then the end of the session", async () => {
  const [session, receivers] = [sessionOf("MONDAY"), [await udpSocket(), await udpSocket()]];
  const server = await serverOf(session, { destinations: receivers.map(({ destination }) => destination) });
  session.append(numbered(100));
  for (const { packets } of receivers) {
    await eventually(() => expect(packets.at(-1)).toMatchObject({ session: "MONDAY", sequence: 101, count: 0 }));
    expect(packets.flatMap(({ messages }) => messages)).toEqual(numbered(100));
    expect(packets.filter(({ count }) => count > 0).map(({ sequence }) => sequence)).toEqual([1, 37, 73]);
  }
  await server.begin(sessionOf("TUESDAY", numbered(1)), 1);
  const { packets } = receivers[0];
  const endings = () => packets.filter(({ count }) => count === 0xffff);
  await eventually(() => expect(endings()).toMatchObject(Array(5).fill({ session: "MONDAY", sequence: 101 })));
  expect(packets.find(({ session }) => session === "TUESDAY")).toMatchObject({ sequence: 1, count: 1 });
});

it("answers a request with one packet, and a bad one with nothing", async () => {
  const server = await serverOf(sessionOf("MONDAY", numbered(100)));
  await server.begin(sessionOf("TUESDAY"));
  const { send, packets } = await udpSocket();
  const request = (terms) => header({ session: "MONDAY", sequence: 1, count: 1, ...terms });
  const bad = [
    { session: "SUNDAY" },
    { session: "" },
    { sequence: 0 },
    { sequence: 101 },
    { sequence: 2 ** 63 },
    { count: 0 },
  ];
  const garbage = [Buffer.alloc(0), request().subarray(1), Buffer.concat([request(), Buffer.of(0)])];
  const good = [{ count: 60_000 }, { sequence: 5, count: 2 }, { sequence: 99, count: 9 }];
  for (const bytes of [...bad.map(request), ...garbage, ...good.map(request)]) await send(bytes, server.port);
  await eventually(() => expect(packets.at(-1)?.sequence).toBe(99));
  const all = numbered(100);
  expect(packets.map(({ messages }) => messages)).toEqual([all.slice(0, 36), all.slice(4, 6), all.slice(98)]);
});

it("limits the answers to one address, and to all together", () => {
  const limiter = new RateLimiter();
  const granted = (address) => Array.from({ length: 2000 }).filter(() => limiter.tryAcquire(address)).length;
  expect(["a", "b", "c"].map(granted)).toEqual([500, 500, 0]);
  limiter.reset();
  expect(granted("c")).toBe(500);
});

it("says that a port is taken, or takes a free one", async () => {
  const { port } = (await udpSocket()).destination;
  await expect(serverOf(sessionOf("A"), { port })).rejects.toThrow(`UDP port ${port} of 127.0.0.1: it is in use`);
  expect((await serverOf(sessionOf("A"), { port, orFreePort: true })).port).not.toBe(port);
});

it("reads a destination", () => {
  expect(parseDestination("127.0.0.1:26477")).toEqual({ host: "127.0.0.1", port: 26477 });
  expect(parseDestination("[::1]:1")).toEqual({ host: "::1", port: 1 });
  for (const text of ["", "127.0.0.1", "localhost:1", "127.0.0.1:0", "127.0.0.1:65536"]) {
    expect(() => parseDestination(text)).toThrow("must be an IP address and a port");
  }
});

it("fills a packet without passing its size", () => {
  const messages = fc.array(fc.uint8Array({ minLength: 1, maxLength: 50, size: "max" }), {
    maxLength: 99,
    size: "max",
  });
  const property = fc.property(messages, (all) => {
    const { bytes, count } = downstream("A", 7, all);
    expect(bytes.length).toBeLessThanOrEqual(MAX_PACKET_BYTES);
    expect(readPacket(bytes)).toMatchObject({
      sequence: 7,
      count,
      messages: all.slice(0, count).map((m) => Buffer.from(m)),
    });
    if (count < all.length) expect(bytes.length + 2 + all[count].length).toBeGreaterThan(MAX_PACKET_BYTES);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

it("takes any bytes for a sound request or for none, and no part of a request for one", () => {
  const whole = header({ session: "2026-03-02", sequence: 300, count: 20 });
  expect(readRequest(whole)).toEqual({ session: "2026-03-02", sequence: 300, count: 20 });
  for (let cut = 1; cut < whole.length; cut++) {
    expect([whole.subarray(0, cut), whole.subarray(cut)].map(readRequest)).toEqual([undefined, undefined]);
  }
  const damage = fc.array(fc.tuple(fc.nat(19), fc.nat(255)));
  const property = fc.property(damage, (changes) => {
    const bytes = Object.assign(Buffer.from(whole), Object.fromEntries(changes));
    const request = readRequest(bytes);
    if (request) expect(header(request).subarray(10)).toEqual(bytes.subarray(10));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
