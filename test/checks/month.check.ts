import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { expect, it } from "vitest";
import { SNAPSHOTS_KEPT } from "../../lib/core/journal/book-snapshot.ts";
import { ENTRY_PREFIX, journalTable, SNAPSHOT_PREFIX } from "../../lib/core/journal/layout.ts";
import { headOf } from "../../lib/core/journal/read.ts";
import { MAX_RECENT_REQUESTS } from "../../lib/core/journal/recent-requests.ts";
import { recover } from "../../lib/core/journal/recover.ts";
import { projectedSeq } from "../../lib/core/projections/history.ts";
import { currentMarket } from "../../lib/features/market-data/views/market-replica.ts";
import { Random } from "../../lib/research/agents/random.ts";
import { watchedStore } from "../support/services.ts";
import { eventually, LIST_ACME, order, venueInProcess } from "../support/venue.ts";

const ORDERS_PER_DAY = 90;
/** The weekdays from Monday 2026-03-02 on. Good Friday is one of the gaps. */
const DAYS = Array.from({ length: 43 }, (_, index) => new Date(Date.UTC(2026, 2, 2 + index)))
  .filter((date) => date.getUTCDay() % 6 !== 0)
  .map((date) => date.toISOString().slice(0, 10))
  .filter((day) => day !== "2026-04-03");

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/** One request to an entry, which is the worst for recovery. A few orders stay overnight, and go the next day. */
async function tradeDay(venue, members, day, random) {
  const { socket } = await venue.subscribe({ channel: "trades", symbol: "ACME" });
  const enter = async (index, ...terms) => {
    const { status, body } = await members[index % members.length]("POST", "/v1/orders", order(...terms));
    expect(status, JSON.stringify(body)).toBe(201);
  };
  await venue.moveClock(`${day} 09:00`);
  for (const member of members) await member("DELETE", "/v1/orders");
  await enter(0, `${day}-open`, "buy", 100, undefined, { orderType: "MOO" });
  await enter(1, `${day}-open`, "sell", 100, "10.00", { orderType: "LOO" });
  for (let index = 0; index < ORDERS_PER_DAY; index++) {
    if (index % 20 === 0) await venue.moveClock(`${10 + index / 20}:00`);
    const side = random.chance(0.5) ? "buy" : "sell";
    await enter(index, `${day}-${index}`, side, random.lots(200), random.between(9.97, 10.03).toFixed(2));
  }
  await enter(0, `${day}-close`, "buy", 100, undefined, { orderType: "MOC" });
  await enter(1, `${day}-close`, "sell", 100, "10.00", { orderType: "LOC" });
  await enter(2, `${day}-night`, "buy", 1_000, "9.80", { timeInForce: "SGTC", displayQuantity: 100 });
  await venue.moveClock("20:30");
  socket.close();
}

/** What a process with nothing in memory reads from the tables for `work`. */
async function coldReads(services, work) {
  const read = { items: 0, entryBytes: 0 };
  const store = watchedStore(services.store, async ({ name }, send) => {
    const output = await send();
    for (const item of name === "page" ? output.items : name === "get" && output ? [output] : []) {
      read.items++;
      if (item.sk.startsWith(ENTRY_PREFIX)) read.entryBytes += item.data?.length ?? 0;
    }
    return output;
  });
  return { result: await work({ ...services, store, soleWriter: undefined }), ...read };
}

async function measure({ services }) {
  const head = await headOf(services, "ACME");
  await eventually(async () => expect(await projectedSeq(services, "ACME")).toBe(head.lastSeq));
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  const recovery = await coldReads(services, (cold) => recover(cold, "ACME"));
  const market = await coldReads(services, (cold) => currentMarket(cold, "ACME"));
  const snapshots = await journalTable(services).all({ pk: "ACME", prefix: SNAPSHOT_PREFIX, attributes: ["sk"] });
  const requests = recovery.result.requests.save();
  return {
    entries: head.number,
    stateBytes: JSON.stringify(recovery.result.engine.save()).length,
    requests: requests.length,
    requestBytes: JSON.stringify(requests).length,
    snapshotBytes: recovery.result.snapshotSize,
    recoveryItems: recovery.items,
    entryBytes: recovery.entryBytes,
    marketItems: market.items,
    snapshots: snapshots.length,
    lastSnapshot: snapshots.at(-1)?.sk.slice(-5),
    heapBytes: heapUsed + arrayBuffers,
  };
}

it("needs no more memory and no longer a recovery after thirty trading days", async () => {
  const venue = await venueInProcess({ start: "2026-03-02 04:00" });
  await venue.run(LIST_ACME);
  const members = await Promise.all(["ALFA", "BETA", "GAMA"].map((mpid) => venue.newMember(mpid)));
  const random = new Random(1, "month");
  const days = [];
  for (const day of DAYS) {
    await tradeDay(venue, members, day, random);
    days.push(await measure(venue));
  }
  console.table(days.filter((_, index) => index % 3 === 2));
  expect([days.length, venue.logs]).toEqual([30, []]);

  const maxOf = (some, name) => Math.max(...some.map((day) => day[name]));
  const [early, late, last] = [days.slice(0, 10), days.slice(20), days.at(-1)];
  // Reads rise and fall between snapshots, so the peaks are compared. Steady growth would treble them.
  for (const name of ["stateBytes", "recoveryItems", "entryBytes"]) {
    expect(maxOf(late, name), name).toBeLessThan(1.5 * maxOf(early, name));
  }
  expect(maxOf(days, "recoveryItems")).toBeLessThan(1_000);
  expect(maxOf(days, "marketItems")).toBeLessThan(110);
  expect(maxOf(late, "heapBytes") - maxOf(early, "heapBytes")).toBeLessThan(12 * 2 ** 20);

  expect(new Set(days.flatMap(({ lastSnapshot }) => lastSnapshot ?? [])).size).toBeGreaterThan(SNAPSHOTS_KEPT);
  expect(maxOf(days, "snapshots")).toBe(SNAPSHOTS_KEPT);
  // A snapshot grows by the remembered requests alone, and they stop at a size that this gives.
  expect(last.snapshotBytes - last.requestBytes).toBeLessThan(2 * maxOf(days, "stateBytes"));
  expect((last.requestBytes / last.requests) * MAX_RECENT_REQUESTS).toBeLessThan(6 * 2 ** 20);
}, 900_000);
