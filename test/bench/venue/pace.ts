import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { WebSocket } from "ws";
import { figure, inNewFolder, millisOf, percentile } from "./figures.ts";
import { OrderFlow, VENUE } from "./orders.ts";
import { ServerProcess } from "./server-process.ts";

const SYMBOLS = Array.from({ length: Number(process.env.SYMBOLS ?? 4) }, (_, index) => `S${index}`);
const MEMBERS = [..."ABCDEFGH"].map((letter) => `MEM${letter}`);
const CHANNELS = ["level1", "depth", "orders", "trades"];
const BATCH = 500;
const ROUND_TRIPS = 2_000;
const ROUNDS = 3;
const ROUND_MILLIS = 4_000;

/** Members that send new orders with UUIDs, to a venue or to the bare server. */
class Senders {
  readonly server: ServerProcess;
  private readonly keys: string[];
  private readonly flow = new OrderFlow();
  private sent = 0;

  constructor(server: ServerProcess, keys: string[]) {
    this.server = server;
    this.keys = keys;
  }

  readonly single = async (client = 0): Promise<number> => {
    await this.server.post("/v1/orders", this.keyOf(client), this.order(this.nextSymbol()));
    return 1;
  };

  readonly batch = async (client: number): Promise<number> => {
    const symbol = this.nextSymbol();
    const commands = Array.from({ length: BATCH }, () => Object.assign(this.order(symbol), { type: "order" }));
    const { results } = await this.server.post("/v1/orders/batch", this.keyOf(client), { commands });
    if (results.some(({ status }) => status !== 201)) throw new Error("An order in a batch was refused");
    return BATCH;
  };

  /** Orders a second, up to the moment at which the views and the feeds have caught up. */
  async pace(clients: number, send: (client: number) => Promise<number>): Promise<number> {
    const start = performance.now();
    let orders = 0;
    const keepSending = async (_: unknown, client: number) => {
      while (performance.now() - start < ROUND_MILLIS) {
        const count = await send(client);
        orders += count;
      }
    };
    await Promise.all(Array.from({ length: clients }, keepSending));
    return (1_000 * orders) / ((await this.server.idle()) - start);
  }

  private order(symbol: string) {
    return Object.assign(this.flow.next(), { symbol, clientOrderId: randomUUID() });
  }

  private nextSymbol(): string {
    return SYMBOLS[this.sent++ % SYMBOLS.length];
  }

  private keyOf(client: number): string {
    return this.keys[client % this.keys.length];
  }
}

/** Each socket follows one public channel in all symbols, and parses what it gets. */
async function withSubscribers<Result>({ url }: ServerProcess, count: number, work: () => Promise<Result>) {
  const subscribe = async (_: unknown, index: number) => {
    const socket = new WebSocket(`${url.replace("http", "ws")}/v1/stream`);
    await once(socket, "open");
    socket.send(JSON.stringify({ action: "subscribe", channel: CHANNELS[index % CHANNELS.length] }));
    await once(socket, "message");
    return socket.on("message", (text) => JSON.parse(text));
  };
  const sockets = await Promise.all(Array.from({ length: count }, subscribe));
  const result = await work();
  if (sockets.some(({ readyState }) => readyState !== WebSocket.OPEN)) throw new Error("A subscriber was dropped");
  for (const socket of sockets) socket.close();
  return result;
}

/** The median of each measure. They take turns, so that all meet the same noise. */
async function medians(...measures: (() => Promise<number>)[]): Promise<number[]> {
  const samples = measures.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, measure] of measures.entries()) samples[index].push(await measure());
  }
  return samples.map((each) => percentile(each, 50));
}

async function roundTripRows(venue: Senders, bare: Senders): Promise<string[][]> {
  const [ours, theirs] = [[], []];
  for (let turn = 0; turn < 2 * ROUND_TRIPS; turn++) {
    ours.push(await millisOf(venue.single));
    theirs.push(await millisOf(bare.single));
  }
  return [50, 99].map((percent) => {
    const [a, b] = [ours, theirs].map((samples) => percentile(samples.slice(ROUND_TRIPS), percent));
    return [`One order's round trip, p${percent}`, `${figure(a, 2)} ms`, `${figure(b, 2)} ms`, `${figure(a / b, 1)}×`];
  });
}

async function rowsOf(venue: Senders, bare: Senders): Promise<string[][]> {
  const roundTrips = await roundTripRows(venue, bare);
  const [requests, singles, alone, watched, oneBatcher, batchers] = await medians(
    () => bare.pace(32, bare.single),
    () => venue.pace(32, venue.single),
    () => venue.pace(100, venue.single),
    () => withSubscribers(venue.server, 100, () => venue.pace(100, venue.single)),
    () => venue.pace(1, venue.batch),
    () => venue.pace(4, venue.batch),
  );
  const share = (name: string, a: number, b: number) => [name, figure(a), figure(b), `${figure((100 * a) / b)}%`];
  const times = (name: string, a: number, b: number) => [name, figure(a), figure(b), `${figure(a / b, 1)}×`];
  return [
    ...roundTrips,
    share("32 clients, single orders a second", singles, requests),
    times(`1 client, orders a second in batches of ${BATCH}`, oneBatcher, requests),
    times(`4 clients, orders a second in batches of ${BATCH}`, batchers, requests),
    share("100 clients with 100 subscribers, against none", watched, alone),
  ];
}

/** Orders through the HTTP API of a checkout's venue on disk, beside a bare durable server. */
export function paceRows(checkout: string): Promise<string[][]> {
  const symbols = SYMBOLS.map((symbol) => ({ ...VENUE.symbols[0], symbol }));
  return inNewFolder((dataDirectory) =>
    inNewFolder(async (bareFolder) => {
      const venue = await ServerProcess.start(checkout, { dataDirectory, venue: { ...VENUE, symbols } });
      const bare = await ServerProcess.start(undefined, { dataDirectory: bareFolder });
      try {
        const add = (mpid: string) => venue.post("/v1/admin/members", venue.operator, { mpid, role: "orderEntry" });
        const keys = (await Promise.all(MEMBERS.map(add))).map(({ key }) => key);
        return await rowsOf(new Senders(venue, keys), new Senders(bare, keys));
      } finally {
        await Promise.all([venue.stop(), bare.stop()]);
      }
    }),
  );
}
