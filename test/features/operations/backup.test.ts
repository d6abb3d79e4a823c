import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, it, onTestFinished } from "vitest";
import { writeSnapshot } from "../../../lib/core/journal/book-snapshot.ts";
import { recover } from "../../../lib/core/journal/recover.ts";
import { newClock, setClock, venueNow } from "../../../lib/core/venue/clock.ts";
import { addKey, authenticate, OPERATOR } from "../../../lib/core/venue/keys.ts";
import { addListing, allListings } from "../../../lib/core/venue/listings.ts";
import { FEATURES } from "../../../lib/features/index.ts";
import { auditSymbol } from "../../../lib/features/operations/audit/audit.ts";
import { backUp } from "../../../lib/features/operations/backup/back-up.ts";
import { repairJournals } from "../../../lib/features/operations/backup/repair.ts";
import { restoreBackup } from "../../../lib/features/operations/backup/restore.ts";
import { changeLeg, readLeg } from "../../../lib/features/routing/legs.ts";
import { createPublisher } from "../../../lib/runtimes/handlers.ts";
import { fileOf } from "../../support/files.ts";
import { newFolder } from "../../support/folder.ts";
import { at, order, usePipeline } from "../../support/pipeline.ts";
import { startTestServices } from "../../support/services.ts";
import { bulkyOrders, damage, journalOf, rewrite } from "../../support/tampering.ts";

const pipeline = usePipeline();
const STREAM_EVENT = { Records: [{ dynamodb: { Keys: { pk: { S: "AAPL" }, sk: { S: "entry#" } } } }] };
const trade = (id, quantity) =>
  pipeline.ask([order(`b${id}`, "buy", { quantity }), order(`s${id}`, "sell", { quantity })]);

async function makeBackup() {
  const path = join(newFolder(), "venue.backup");
  await backUp(pipeline.services, path);
  return path;
}

async function newVenue() {
  const services = await startTestServices();
  onTestFinished(() => services.stop());
  return services;
}

it("copies entries, chunks and a snapshot byte for byte, and sends the wake-up again", async () => {
  await pipeline.ask(bulkyOrders("a", 5_000));
  await writeSnapshot(pipeline.services, await recover(pipeline.services, "AAPL"));
  const [path, target] = [await makeBackup(), await newVenue()];
  await restoreBackup(target, FEATURES, path);
  const [copy, original] = [await journalOf(target).all({ pk: "AAPL" }), await pipeline.stored()];
  const plain = (items) =>
    items.map((item) => ({ ...item, data: item.data && Buffer.from(item.data).toString("hex") }));
  expect(plain(copy)).toEqual(plain(original));
  expect(copy[0].sk).toMatch(/^chunk#entry#/);
  expect(target.wakeUps).toEqual(pipeline.services.wakeUps.slice(-1));
  expect(statSync(path).mode & 0o777).toBe(0o600);
});

it("sends only what the first venue had not sent, though the stream fires throughout the restore", async () => {
  await trade(1, 100);
  await createPublisher(pipeline.services)(STREAM_EVENT);
  await trade(2, 200);
  const [path, target] = [await makeBackup(), await newVenue()];
  const publisher = createPublisher(target);
  target.intercept = async (call, send) => {
    const result = await send();
    if (call.name === "putAll" && call.input.table === "journal") await publisher(STREAM_EVENT);
    return result;
  };
  await restoreBackup(target, FEATURES, path);
  expect(target.busEvents).toEqual([]);
  await publisher(STREAM_EVENT);
  expect(target.busEvents.map(({ detail }) => detail.quantity)).toEqual([200]);
});

it("keeps a routed order's leg, and does not hand it to the router again", async () => {
  const away = { at: at(10), venue: "ARCA" };
  await pipeline.ask([
    { type: "awayMarket", ...away, linked: true },
    { type: "awayQuote", ...away, ask: 100_000, askSize: 300 },
    order("r", "buy", { attributes: { route: "SCAN" } }),
  ]);
  await createPublisher(pipeline.services)(STREAM_EVENT);
  expect(pipeline.services.routerCalls).toHaveLength(1);
  const leg = await changeLeg(pipeline.services, { symbol: "AAPL", routeId: 1 }, () => ({ executed: 0 }));
  const [path, target] = [await makeBackup(), await newVenue()];
  await restoreBackup(target, FEATURES, path);
  await createPublisher(target)(STREAM_EVENT);
  expect([await readLeg(target, leg.routed), target.routerCalls]).toEqual([leg, []]);
});

it("keeps the target's operator, drops its listings, and lets a simulated clock stand still", async () => {
  pipeline.services.epochMillis = () => 1_000;
  await setClock(pipeline.services, newClock("60x", at(10), 0), "test");
  const [path, target] = [await makeBackup(), await newVenue()];
  target.epochMillis = () => 9_000_000;
  await addKey(target, OPERATOR, "the new operator's key", "test");
  await addListing(target, { symbol: "MSFT" }, "test");
  await restoreBackup(target, FEATURES, path);
  expect(await authenticate(target, "the new operator's key")).toMatchObject({ role: "operator" });
  expect([await allListings(target), await venueNow(target)]).toEqual([[], at(10, 1)]);
});

it("refuses a venue that is not empty, but finishes a restore that failed", async () => {
  await trade(1, 100);
  const [path, target] = [await makeBackup(), await newVenue()];
  target.queueOutbound = target.wakeUp = () => Promise.reject(new Error("no network"));
  await expect(restoreBackup(target, FEATURES, path)).rejects.toThrow("no network");
  await trade(2, 100);
  await expect(restoreBackup(target, FEATURES, await makeBackup())).rejects.toThrow(
    "half restored from another backup",
  );
  target.wakeUp = async () => {};
  await restoreBackup(target, FEATURES, path);
  expect(await auditSymbol(target, "AAPL")).toMatchObject({ entries: 1, findings: [] });
  await expect(restoreBackup(target, FEATURES, path)).rejects.toThrow(
    "the venue is not empty: it has a journal for AAPL",
  );
});

it("writes nothing from a file that is not a whole backup", async () => {
  await trade(1, 100);
  const [bytes, target] = [readFileSync(await makeBackup()), await newVenue()];
  const text = gunzipSync(bytes).toString();
  target.calls.length = 0;
  for (const [content, message] of [
    [bytes.subarray(0, -1), "cut short"],
    [bytes.subarray(0, 300), "cut short"],
    ["", "cut short"],
    [gzipSync(text.replace(/.*\n$/, "")), "cut short"],
    [gzipSync(text.replace('"kind":"real"', '"kind":"manual"')), "do not match its digest"],
    [gzipSync(text.replace('"format":1', '"format":2')), "it has format 2, and this release reads format 1"],
    [gzipSync(text + text), "goes on after its end"],
    [gzipSync(Buffer.alloc(20_000_000, "x")), "a line exceeds"],
    ["symbol,price\n", "no Crossbook backup"],
  ]) {
    await expect(restoreBackup(target, FEATURES, fileOf("bad.backup", content))).rejects.toThrow(message);
  }
  expect(target.calls).toEqual([]);
});

it("makes no backup of a damaged journal, and repairs it from an earlier one", async () => {
  for (const id of [1, 2, 3]) await trade(id, 100);
  const path = await makeBackup();
  await trade(4, 100);
  const entries = await pipeline.stored("entry#");
  await damage(pipeline.services, entries[0]);
  await journalOf(pipeline.services).delete(entries[2]);
  await expect(backUp(pipeline.services, `${path}2`)).rejects.toThrow("do not match its digest");
  expect(existsSync(`${path}2`)).toBe(false);
  expect((await repairJournals(pipeline.services, path)).repaired.map(({ entry }) => entry)).toEqual([1, 3]);
  expect(await auditSymbol(pipeline.services, "AAPL")).toMatchObject({ entries: 4, findings: [] });
});

it("repairs nothing from the backup of another history", async () => {
  await trade(1, 100);
  const path = await makeBackup();
  await rewrite(pipeline.services, (await pipeline.stored("entry#"))[0], ({ events }) => events.reverse());
  expect(await repairJournals(pipeline.services, path)).toEqual({ repaired: [], skippedSymbols: ["AAPL"] });
});
