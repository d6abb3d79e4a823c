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
const BATCHES_PER_ROUND = 200;
const ROUND_TRIPS = 2_000;
const ROUNDS = 3;
const ROUND_MILLIS = 5_000;

interface Throughput {
  readonly acknowledged: number;
  readonly caughtUp: number;
}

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

  /** The client shares the cores, so batches are built before the clock starts, and their answers are read after. */
  async batchThroughput(clients: number): Promise<Throughput> {
    const bodies = Array.from({ length: BATCHES_PER_ROUND }, () => {
      const symbol = this.nextSymbol();
      const commands = Array.from({ length: BATCH }, () => Object.assign(this.order(symbol), { type: "order" }));
      return Buffer.from(JSON.stringify({ commands }));
    });
    const answers: Buffer[][] = [];
    const send = async (client: number) => {
      answers.push(await this.server.send("/v1/orders/batch", this.keyOf(client), bodies.pop()));
      return BATCH;
    };
    const throughput = await this.throughput(clients, send, () => bodies.length > 0);
    for (const pieces of answers) {
      const { results } = JSON.parse(Buffer.concat(pieces).toString());
      if (results.filter(({ status }) => status === 201).length !== BATCH) throw new Error("An order was refused");
    }
    return throughput;
  }

  /** Orders a second: as they are acknowledged, and up to the moment at which the views and the feeds have caught up. */
  async throughput(
    clients: number,
    send: (client: number) => Promise<number>,
    hasMore?: () => boolean,
  ): Promise<Throughput> {
    const start = performance.now();
    let orders = 0;
    const keepSending = async (_: unknown, client: number) => {
      while (hasMore?.() ?? performance.now() - start < ROUND_MILLIS) {
        const count = await send(client);
        orders += count;
      }
    };
    await Promise.all(Array.from({ length: clients }, keepSending));
    const until = (end: number) => (1_000 * orders) / (end - start);
    return { acknowledged: until(performance.now()), caughtUp: until(await this.server.idle()) };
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
async function medians(...measures: (() => Promise<Throughput>)[]): Promise<Throughput[]> {
  const samples = measures.map((): Throughput[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, measure] of measures.entries()) samples[index].push(await measure());
  }
  const median = (rounds: Throughput[], name: keyof Throughput) =>
    percentile(
      rounds.map((throughput) => throughput[name]),
      50,
    );
  return samples.map((each) => ({ acknowledged: median(each, "acknowledged"), caughtUp: median(each, "caughtUp") }));
}

async function roundTripRows(venue: Senders, bare: Senders): Promise<string[][]> {
  const [ours, theirs] = [[], []];
  for (let trip = 0; trip < 2 * ROUND_TRIPS; trip++) {
    ours.push(await millisOf(venue.single));
    theirs.push(await millisOf(bare.single));
  }
  return [50, 99].map((percent) => {
    const [a, b] = [ours, theirs].map((samples) => percentile(samples.slice(ROUND_TRIPS), percent));
    return [
      `One order's round trip, p${percent}`,
      `${figure(a, 2)} ms`,
      `${figure(b, 2)} ms`,
      `${figure(a / b, 1)}×`,
      "",
    ];
  });
}

function row(name: string, ours: Throughput, { acknowledged }: Throughput, unit: "%" | "×"): string[] {
  const ratio = (throughput: number) =>
    (unit === "%" ? figure((100 * throughput) / acknowledged) : figure(throughput / acknowledged, 1)) + unit;
  return [name, figure(ours.acknowledged), figure(acknowledged), ratio(ours.acknowledged), ratio(ours.caughtUp)];
}

async function singleRows(venue: Senders, bare: Senders): Promise<string[][]> {
  const roundTrips = await roundTripRows(venue, bare);
  const [requests, singles, alone, watched] = await medians(
    () => bare.throughput(32, bare.single),
    () => venue.throughput(32, venue.single),
    () => venue.throughput(100, venue.single),
    () => withSubscribers(venue.server, 100, () => venue.throughput(100, venue.single)),
  );
  return [
    ...roundTrips,
    row("32 clients, single orders a second", singles, requests, "%"),
    row("100 clients with 100 subscribers, against none", watched, alone, "%"),
  ];
}

async function batchRows(venue: Senders, bare: Senders, clients: number): Promise<string[][]> {
  const [requests, batches] = await medians(
    () => bare.throughput(32, bare.single),
    () => venue.batchThroughput(clients),
  );
  return [
    row(`${clients} client${clients > 1 ? "s" : ""}, orders a second in batches of ${BATCH}`, batches, requests, "×"),
  ];
}

/** Runs `measure` on a new venue on disk and a new bare server. */
function onNewServers(checkout: string, measure: typeof singleRows): Promise<string[][]> {
  const symbols = SYMBOLS.map((symbol) => ({ ...VENUE.symbols[0], symbol }));
  const gateway = process.env.GATEWAY ? {} : undefined;
  return inNewFolder((dataDirectory) =>
    inNewFolder(async (bareFolder) => {
      const venue = await ServerProcess.start(checkout, { dataDirectory, gateway, venue: { ...VENUE, symbols } });
      const bare = await ServerProcess.start(undefined, { dataDirectory: bareFolder });
      try {
        const add = (mpid: string) => venue.post("/v1/admin/members", venue.operator, { mpid, role: "orderEntry" });
        const keys = (await Promise.all(MEMBERS.map(add))).map(({ key }) => key);
        return await measure(new Senders(venue, keys), new Senders(bare, keys));
      } finally {
        await Promise.all([venue.stop(), bare.stop()]);
      }
    }),
  );
}

/** Orders through the HTTP API of a checkout's venue, beside a bare durable server. */
export async function throughputRows(checkout: string): Promise<string[][]> {
  const rows = await onNewServers(checkout, singleRows);
  for (const clients of [4, 1]) rows.push(...(await onNewServers(checkout, (...both) => batchRows(...both, clients))));
  return rows;
}
