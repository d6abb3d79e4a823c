import { expect, it, onTestFinished, vi } from "vitest";
import { MarketStream } from "../../../lib/client/index.ts";

const level = (seq, price, quantity) => ({ seq, type: "level", side: "buy", price, quantity });
const DEPTH = { channel: "depth", symbol: "ACME" };

/** A stream over mock sockets. The test plays the venue. */
async function connected(options = {}) {
  vi.useFakeTimers();
  const sockets = [];
  function openSocket() {
    const socket = { sent: [], send: (text) => socket.sent.push(JSON.parse(text)), close: () => {} };
    socket.deliver = (frame) => socket.onmessage({ data: JSON.stringify(frame) });
    socket.update = (...messages) => socket.deliver({ type: "update", ...DEPTH, messages });
    socket.snapshot = (seq, items, more) =>
      socket.deliver({ type: "snapshot", ...DEPTH, seq, part: 1, parts: 1, items, ...more });
    setTimeout(() => socket.onopen(), 1);
    return sockets[sockets.push(socket) - 1];
  }
  const stream = new MarketStream({ url: "ws://127.0.0.1", openSocket, ...options });
  onTestFinished(() => {
    stream.close();
    vi.useRealTimers();
  });
  await vi.advanceTimersByTimeAsync(5);
  return { stream, sockets };
}

it("keeps a book from a snapshot in parts and updates that arrive before it, and ignores duplicates", async () => {
  const {
    stream,
    sockets: [socket],
  } = await connected();
  let bids = null;
  stream.book("ACME", (book) => (bids = book.bids));
  socket.update(level(7, "9.99", 1), level(8, "9.99", 0), level(9, "10.00", 300));
  socket.snapshot(7, [level(0, "9.99", 100)], { part: 2, parts: 2 });
  expect(bids).toBeNull();
  socket.snapshot(7, [level(0, "9.98", 200)], { parts: 2 });
  socket.update(level(9, "10.00", 999));
  expect(bids).toEqual([
    { price: "10.00", quantity: 300 },
    { price: "9.98", quantity: 200 },
  ]);
});

it("requests a gap that persists, and resumes after a lost connection", async () => {
  const { stream, sockets } = await connected();
  const [seen, states] = [[], []];
  stream.onState((state) => states.push(state));
  stream.subscribe(DEPTH, { onMessage: ({ seq }) => seen.push(seq) });
  sockets[0].snapshot(1, []);
  sockets[0].update(level(3, "1.00", 1));
  await vi.advanceTimersByTimeAsync(2_100);
  expect(sockets[0].sent.at(-1)).toMatchObject({ action: "subscribe", after: 1 });
  sockets[0].update(level(2, "1.00", 1));
  sockets[0].onclose();
  await vi.advanceTimersByTimeAsync(300);
  expect([seen, states, sockets[1].sent]).toMatchObject([[2, 3], ["disconnected", "open"], [{ after: 3 }]]);
});

it("pings a quiet venue, and gives up on a silent one", async () => {
  const { sockets } = await connected({ heartbeatMillis: 1_000 });
  await vi.advanceTimersByTimeAsync(1_100);
  expect(sockets[0].sent).toEqual([{ action: "ping" }]);
  await vi.advanceTimersByTimeAsync(1_300);
  expect(sockets).toHaveLength(2);
});

it("subscribes only once its key is accepted, and ends if it is not", async () => {
  const {
    stream,
    sockets: [socket],
  } = await connected({ key: "wrong" });
  const errors = [];
  stream.subscribe({ channel: "executions" }, { onError: ({ reason }) => errors.push(reason) });
  socket.deliver({ type: "error", reason: "invalidKey", message: "The key is unknown" });
  expect([socket.sent, errors, stream.state]).toEqual([
    [{ action: "authenticate", key: "wrong" }],
    ["invalidKey"],
    "closed",
  ]);
});
