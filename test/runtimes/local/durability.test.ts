import { once } from "node:events";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { eventsAfter } from "../../../lib/core/journal/read.ts";
import { DamagedItem } from "../../../lib/core/store/store.ts";
import { ouchTrader } from "../../gateways/clients.ts";
import { crossbookInProcess } from "../../support/cli.ts";
import { newFolder } from "../../support/folder.ts";
import { eventually, LIST_ACME, order, orderOf, venueInProcess, venueOnDisk } from "../../support/venue.ts";

/** Stands between the venue and the system's `fdatasync`. While `holds`, calls wait in `held`; `error` fails them. */
function watchSyncs() {
  const { fdatasync } = fs;
  const syncs = { count: 0, holds: false, held: [], error: undefined };
  syncs.release = () => {
    syncs.holds = false;
    for (const go of syncs.held.splice(0)) go();
  };
  fs.fdatasync = (file, done) => {
    syncs.count++;
    const go = () => (syncs.error ? done(syncs.error) : fdatasync(file, done));
    if (syncs.holds) syncs.held.push(go);
    else go();
  };
  syncBuiltinESMExports();
  onTestFinished(() => {
    syncs.release();
    fs.fdatasync = fdatasync;
    syncBuiltinESMExports();
  });
  return syncs;
}

async function restingIds(venue) {
  const [{ bids }] = await venue.run({ type: "book", symbol: "ACME" });
  return bids.map(({ clientOrderId }) => clientOrderId);
}

it("lets no answer, report, frame or bus event out before the sync", async () => {
  const venue = await venueOnDisk({ empty: false, start: "2026-03-02 10:00", gateway: {} });
  const { password } = JSON.parse(fs.readFileSync(venue.gateway.accountsPath, "utf8")).accounts[1];
  const alfa = venue.as(venue.keys.members.ALFA);
  await venue.run(LIST_ACME);
  const seller = await ouchTrader(venue.gateway.ports, "BETA", { password });
  seller.sell("S1", 100, "10.00");
  await eventually(() => expect(seller.messagesOf("A")).toHaveLength(1));
  const trades = await venue.subscribe({ channel: "trades", symbol: "ACME" });
  const reports = await venue.subscribe({ channel: "executions" }, venue.keys.members.ALFA);
  const late = await venue.subscribe({ channel: "status" });
  const [bus, answers, lateFrames] = [[], [], []];
  venue.onBusEvent((event) => bus.push(event));
  late.socket.on("message", (text) => lateFrames.push(String(text)));

  const syncs = watchSyncs();
  syncs.holds = true;
  const note = ({ status }) => answers.push(status);
  const requests = [alfa("POST", "/v1/orders", order("b", "buy", 100, "10.00")).then(note)];
  await eventually(() => expect(syncs.held).toHaveLength(1));
  requests.push(
    alfa("POST", "/v1/orders", order("c", "buy", 100, "9.00"), { prefer: "respond-async" }).then(note),
    alfa("GET", "/v1/orders/ACME/b").then(note),
    venue.anyone("GET", "/v1/symbols/ACME/trades").then(note),
  );
  late.socket.send(JSON.stringify({ action: "subscribe", channel: "level1", symbol: "ACME" }));
  await sleep(400);
  const left = () => [answers, trades.messages, reports.messages, bus, lateFrames, seller.messagesOf("E")];
  expect(left()).toEqual([[], [], [], [], [], []]);

  syncs.release();
  await Promise.all(requests);
  expect(answers.sort()).toEqual([200, 200, 201, 202]);
  await eventually(() => expect(left().map((each) => each.length > 0)).toEqual(Array(6).fill(true)));
  expect(venue.logs).toEqual([expect.stringContaining("BETA logged on")]);
});

it("serves all who wait with one sync", async () => {
  const venue = await venueOnDisk();
  await venue.run(LIST_ACME, { ...LIST_ACME, symbol: "BOLT" });
  const alfa = await venue.newMember("ALFA");
  const syncs = watchSyncs();
  syncs.holds = true;
  const enter = (n) =>
    alfa("POST", "/v1/orders", order(`o${n}`, "buy", 100, "9.00", { symbol: n % 2 ? "ACME" : "BOLT" }));
  const answers = Promise.all(Array.from({ length: 30 }, (_, n) => enter(n)));
  const accepted = async (symbol) =>
    (await eventsAfter(venue.services, symbol, 0)).filter(({ type }) => type === "accepted");
  await eventually(async () => expect([...(await accepted("ACME")), ...(await accepted("BOLT"))]).toHaveLength(30));
  syncs.release();
  expect((await answers).map(({ status }) => status)).toEqual(Array(30).fill(201));
  expect(syncs.count).toBeLessThanOrEqual(2);
});

it("acknowledges nothing while the disk fails, says why, and recovers in full", async () => {
  const venue = await venueOnDisk();
  await venue.run(LIST_ACME);
  const alfa = await venue.newMember("ALFA");
  const enter = (id) => alfa("POST", "/v1/orders", order(id, "buy", 100, "9.00"));
  await enter("before");
  const { socket } = await venue.subscribe({ channel: "depth", symbol: "ACME" });
  const syncs = watchSyncs();
  syncs.error = Object.assign(new Error("ENOSPC: no space left on device, fdatasync"), { code: "ENOSPC" });

  const refusal = { status: 503, body: { reason: "storageFailed", detail: expect.stringContaining("no space left") } };
  expect(await enter("during")).toMatchObject(refusal);
  expect(await enter("never")).toMatchObject(refusal);
  expect(await venue.anyone("GET", "/v1/health")).toMatchObject(refusal);
  await eventually(() => expect(socket.readyState).toBe(WebSocket.CLOSED));
  await expect(once(new WebSocket(venue.streamUrl), "open")).rejects.toThrow("503");
  expect(venue.logs).toEqual([expect.stringMatching(/cannot store its data: ENOSPC/)]);

  syncs.error = undefined;
  await eventually(async () => expect((await venue.anyone("GET", "/v1/health")).status).toBe(200));
  expect((await enter("during")).status).toBeLessThan(300);
  expect((await enter("after")).status).toBe(201);
  expect(venue.logs.at(-1)).toContain("has recovered");
  await venue.stop();
  expect((await crossbookInProcess("audit", "--data", venue.dataDirectory)).status).toBe(0);
  expect(await restingIds(await venueInProcess({ dataDirectory: venue.dataDirectory }))).toEqual([
    "before",
    "during",
    "after",
  ]);
});

it("gives up with the cause if its folder is damaged by the time that it could recover", async () => {
  const venue = await venueOnDisk();
  const syncs = watchSyncs();
  syncs.error = new Error("EIO: i/o error, fdatasync");
  await venue.operator("POST", "/v1/admin/commands", { commands: [LIST_ACME] });
  await eventually(() => expect(fs.existsSync(join(venue.dataDirectory, "venue.sqlite-wal"))).toBe(false));
  fs.truncateSync(join(venue.dataDirectory, "venue.sqlite"), 5_000);
  expect((await venue.failed).message).toMatch(/is damaged: venue.sqlite is damaged or cut short.*crossbook restore/);
  expect((await venue.anyone("GET", "/v1/health")).status).toBe(503);
});

it("keeps an order that is only queued, through the loss of the process", async () => {
  const venue = await venueOnDisk();
  await venue.run(LIST_ACME, orderOf("ALFA", "first", "buy", 100, "9.00"));
  const alfa = await venue.newMember("ALFA");
  const { store } = venue.services;
  const put = store.put.bind(store);
  store.put = (table, ...rest) =>
    table === "journal" ? Promise.reject(new DamagedItem(table, rest[0])) : put(table, ...rest);
  const queued = await alfa("POST", "/v1/orders", order("queued", "buy", 100, "9.00"), { prefer: "respond-async" });
  expect(queued.status).toBe(202);
  const dataDirectory = newFolder();
  fs.cpSync(venue.dataDirectory, dataDirectory, { recursive: true });
  expect(await restingIds(await venueInProcess({ dataDirectory }))).toEqual(["first", "queued"]);

  // The symbol has stopped in the first venue, until its journal can be written again.
  const health = () => venue.anyone("GET", "/v1/health");
  expect(await health()).toMatchObject({
    status: 503,
    body: { reason: "degraded", detail: expect.stringMatching(/^ACME has stopped: .*damaged/) },
  });
  store.put = put;
  await eventually(async () => expect((await health()).status).toBe(200));
});
