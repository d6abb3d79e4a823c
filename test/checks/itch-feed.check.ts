import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { DEMO_SYMBOLS, runDemo } from "../../lib/client/demo/index.ts";
import { decode } from "../../lib/formats/itch/codec.ts";
import { downstream, header } from "../../lib/gateways/mold/packets.ts";
import { booksAt, booksFrom, logIn, startItchFeed } from "../gateways/itch/listener.ts";
import { moldReceiver, readPacket, udpSocket } from "../gateways/mold/receiver.ts";
import { gatewayVenue } from "../gateways/support.ts";
import { EXECUTABLE } from "../support/files.ts";
import { newFolder } from "../support/folder.ts";
import { dissect } from "../support/pcap.ts";
import { orderOf } from "../support/venue.ts";

const MONDAY = "2026-03-02";
/** Each attempt rebuilds the books, so there are few. */
const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 200 });
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

it("gives the venue's displayed book all through a demo day, though datagrams are lost", async () => {
  const { context, clients, logs } = await gatewayVenue({ start: `${MONDAY} 09:00` });
  let datagrams = 0;
  const mold = await moldReceiver(() => ++datagrams % 7 === 0);
  const options = { mold: { port: 0, destinations: [mold.destination], heartbeatMillis: 100 } };
  const received = () => mold.messagesOf(MONDAY).map(decode);
  let itch = await startItchFeed(context, options);
  const symbols = DEMO_SYMBOLS.slice(0, 3).map(({ symbol }) => symbol);
  let volume = 0;
  const onEvents = (events) => (volume += sum(events.map(({ type, quantity }) => (type === "trade" ? quantity : 0))));
  for (const until of ["09:35", "12:00", "15:57", "16:01"]) {
    // The morning passes while the gateway is down.
    if (until === "12:00") await itch.stop();
    await runDemo(clients.operator, { until, symbols, stepSeconds: 300, onEvents });
    if (until === "12:00") itch = await startItchFeed(context, options);
    const books = await booksAt(clients.operator);
    if (until < "16:00") expect(Object.values(books).flatMap(({ bids }) => bids).length).toBeGreaterThan(5);
    await eventually(() => expect(booksFrom(received())).toEqual(books));
  }
  const isPrinted = ({ type, printable }) => "EPQ".includes(type) || printable === "Y";
  const printed = () => sum(received().flatMap((message) => (isPrinted(message) ? message.shares : [])));
  await eventually(() => expect(printed()).toBe(volume));
  expect([...new Set(received().map(({ type }) => type))]).toEqual(expect.arrayContaining([..."SRYHAECDPQI"]));
  expect(mold.counts.lost).toBeGreaterThan(10);

  const soup = await logIn(itch.port);
  await eventually(() => expect(Buffer.concat(soup.bytes).equals(Buffer.concat(mold.messagesOf(MONDAY)))).toBe(true));
  expect(booksFrom(soup.messages)).toEqual(await booksAt(clients.operator));
  expect(logs.filter((line) => line.startsWith("ITCH:"))).toEqual([]);
});

it("goes on with no gap or repeat after kill -9", async () => {
  const { venue, clients } = await gatewayVenue();
  const mold = await moldReceiver();
  const flags = [
    "--url",
    venue.url,
    "--data",
    newFolder(),
    "--fix-port",
    "off",
    "--ouch-port",
    "off",
    "--itch-port",
    "0",
  ];
  const args = [EXECUTABLE, "gateway", ...flags, "--mold-port", "0", "--mold-to", `127.0.0.1:${mold.destination.port}`];
  const start = () => {
    const env = { ...process.env, CROSSBOOK_OPERATOR_KEY: venue.keys.operator };
    const child = spawn(process.execPath, args, { env, stdio: ["ignore", "ignore", "inherit"] });
    onTestFinished(() => void child.kill("SIGKILL"));
    return child;
  };
  const first = start();
  await eventually(() => expect(mold.messagesOf(MONDAY)).not.toEqual([]));
  const demo = runDemo(clients.operator, { until: "10:10", stepSeconds: 20 });
  await eventually(() => expect(mold.messagesOf(MONDAY).length).toBeGreaterThan(300));
  first.kill("SIGKILL");
  await Promise.all([once(first, "close"), demo]);
  start();
  await venue.run(orderOf("ALFA", "last", "buy", 100, "10.00"));
  const books = await booksAt(clients.operator);
  await eventually(() => expect(booksFrom(mold.messagesOf(MONDAY).map(decode))).toEqual(books));
});

it("is dissected by tshark: messages, a heartbeat, a request's answer and the end of the session", async () => {
  const { venue, context } = await gatewayVenue();
  const [feed, requester] = [await udpSocket(), await udpSocket()];
  await venue.run(...Array.from({ length: 50 }, (_, i) => orderOf("ALFA", `o${i}`, "buy", 100, "10.00")));
  const itch = await startItchFeed(context, {
    mold: { port: 0, destinations: [feed.destination], heartbeatMillis: 100 },
  });
  const soup = await logIn(itch.port);
  await eventually(() => expect(feed.packets.at(-1)).toMatchObject({ sequence: 57, count: 0 }));
  await requester.send(header({ session: MONDAY, sequence: 7, count: 2 }), itch.moldPort);
  await venue.moveClock("2026-03-03 08:00");
  await eventually(() => expect(soup.isOver && feed.packets.some(({ count }) => count === 0xffff)).toBe(true));

  const packets = [...feed.packets.filter(({ session }) => session === MONDAY), ...requester.packets];
  const fields = ["session", "sequence", "count", "msgseq", "msgdata"].map((field) => `moldudp64.${field}`);
  const { frames, faults } = dissect(
    packets.map(({ bytes }) => ({ from: "server", bytes })),
    "moldudp64",
    fields,
  );
  expect(faults).toEqual([]);
  const seen = frames.map((frame) => {
    const [[session], [sequence], [count], numbers = [], data = []] = fields.map((field) => frame[field]);
    return { session, sequence: Number(sequence), count: Number(count), numbers: numbers.map(Number), data };
  });
  const hex = soup.bytes.map((bytes) => bytes.toString("hex"));
  expect(seen.pop()).toEqual({ session: MONDAY, sequence: 7, count: 2, numbers: [7, 8], data: hex.slice(6, 8) });
  expect(seen.flatMap(({ data }) => data)).toEqual(hex);
  expect(seen.flatMap(({ numbers }) => numbers)).toEqual(hex.map((_, index) => index + 1));
  expect(seen).toContainEqual({ session: MONDAY, sequence: 57, count: 0, numbers: [], data: [] });
  expect(seen.at(-1)).toMatchObject({ session: MONDAY, sequence: hex.length + 1, count: 0xffff });
});

it("writes Nasdaq's own captured packets again, byte for byte", () => {
  const folder = "../shared/data/itch/pcap";
  expect(readdirSync(folder)).not.toEqual([]);
  for (const name of readdirSync(folder)) {
    const file = readFileSync(join(folder, name));
    const frame = file.subarray(40, 40 + file.readUInt32LE(32));
    const udp = frame.subarray((frame.readUInt16BE(12) === 0x8100 ? 18 : 14) + 20);
    const { bytes, session, sequence, messages } = readPacket(udp.subarray(8, udp.readUInt16BE(4)));
    expect(downstream(session, sequence, messages).bytes, name).toEqual(bytes);
  }
});
