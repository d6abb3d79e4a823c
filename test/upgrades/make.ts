// Stores a venue of this release's format in venues/, for later releases to open.

import { mkdirSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { writeSnapshot } from "../../lib/core/journal/book-snapshot.ts";
import { headOf } from "../../lib/core/journal/read.ts";
import { recover } from "../../lib/core/journal/recover.ts";
import { projectedSeq } from "../../lib/core/projections/history.ts";
import { NO_ACCOUNTS, writeAccounts } from "../../lib/gateways/accounts/accounts-file.ts";
import { openFolder } from "../../lib/runtimes/local/folder/open.ts";
import { writeKeys } from "../../lib/runtimes/local/keys-file.ts";
import { fixTrader, ouchTrader } from "../gateways/clients.ts";
import { breakOf, PASSWORD } from "../gateways/support.ts";
import { eventually, LIST_ACME, order, orderOf, venueInProcess, venueOnDisk } from "../support/venue.ts";
import { callerOf, dataFilesIn, storeVenue } from "./stored-venue.ts";

const READS = {
  operator: [
    ...["clock", "symbols", "admin/members", "admin/keys", "admin/changes", "symbols/HALT"],
    ...["events?limit=1000", "book", "quote", "trades", "bars", "statistics"].map(
      (subpath) => `symbols/ACME/${subpath}`,
    ),
    "symbols/ACME/statistics?date=2026-03-02",
  ],
  ALFA: ["me", "orders", "executions", "positions", "risk/ALFA", "reports/ALFA/ACME"],
  BETA: ["me", "orders", "executions", "positions"],
};

async function succeed(caller, ...request) {
  const { status, body } = await caller(...request);
  expect(status, JSON.stringify(body)).toBeLessThan(300);
  return body;
}

/** GONE's key is revoked. */
async function createVenue() {
  const venue = await venueOnDisk({ start: "2026-03-02 10:00" });
  await venue.run(...["ACME", "HALT", "WAIT"].map((symbol) => ({ ...LIST_ACME, symbol })));
  const members = {};
  for (const mpid of ["ALFA", "BETA", "GONE"]) members[mpid] = (await venue.newMember(mpid)).key;
  members.MAKR = (await venue.newMember("MAKR", "marketMaker")).key;
  const [{ keyId }] = (await succeed(venue.operator, "GET", "/v1/admin/keys?mpid=GONE")).keys;
  await succeed(venue.operator, "DELETE", `/v1/admin/keys/${keyId}`);
  await venue.stop();

  await writeKeys(venue.keysPath, { ...venue.keys, members });
  mkdirSync(join(venue.dataDirectory, "gateway"));
  const accounts = ["ALFA", "BETA"].map((user) => ({ user, password: PASSWORD, key: members[user] }));
  await writeAccounts(join(venue.dataDirectory, "gateway/accounts.json"), { ...NO_ACCOUNTS, accounts });
  return venue.dataDirectory;
}

/** Monday lies before ACME's snapshot, and Tuesday after it. */
async function tradeTwoDays(venue) {
  const [alfa, beta] = ["ALFA", "BETA"].map((mpid) => callerOf(venue, mpid));
  const enter = (member, ...terms) => succeed(member, "POST", "/v1/orders", order(...terms));
  await succeed(alfa, "PATCH", "/v1/risk/ALFA/controls", { mostShares: 5_000 });
  await succeed(alfa, "PATCH", "/v1/risk/ALFA/levels", { grossExecuted: "1000000" });
  await enter(alfa, "reserve", "buy", 1_000, "10.00", { timeInForce: "SGTC", displayQuantity: 200 });
  await enter(alfa, "gtc", "buy", 300, "9.99", { timeInForce: "SGTC" });
  await enter(alfa, "day", "buy", 100, "9.90");
  await enter(beta, "monday", "sell", 200, "10.00");
  await venue.moveClock("2026-03-03 03:00");
  await writeSnapshot(venue.services, await recover(venue.services, "ACME"));

  await venue.moveClock("2026-03-03 10:00");
  await enter(beta, "tuesday", "sell", 100, "10.00");
  await enter(beta, "mistake", "sell", 100, "10.00");
  // Only the operator sees both sides of a trade.
  const { events } = await succeed(venue.operator, "GET", "/v1/symbols/ACME/events?limit=1000");
  const trade = events.findLast(({ type }) => type === "trade");
  await venue.run({ ...breakOf(trade), reason: "erroneous" });
  await venue.run(orderOf("MAKR", "held", "buy", 100, "10.00", { symbol: "HALT" }), { type: "halt", symbol: "HALT" });
  await writeSnapshot(venue.services, await recover(venue.services, "HALT"));
  await venue.run({ type: "book", symbol: "HALT" });
}

async function useGateway({ gateway: { ports } }) {
  const [buyer, seller] = [await fixTrader(ports, "ALFA"), await ouchTrader(ports, "BETA")];
  buyer.buy("FIX1", 100, "9.98");
  await eventually(() => expect(buyer.reports()).toMatchObject([{ 11: "FIX1", 39: "0" }]));
  seller.sell("OUCH1", 100, "10.05");
  await eventually(() => expect(seller.messagesOf("A")).toHaveLength(1));
}

async function answersOf(venue) {
  const { lastSeq } = await headOf(venue.services, "ACME");
  await eventually(async () => expect(await projectedSeq(venue.services, "ACME")).toBe(lastSeq));
  const answers = [];
  for (const [who, paths] of Object.entries(READS)) {
    for (const path of paths.map((subpath) => `/v1/${subpath}`)) {
      answers.push({ who, path, body: await succeed(callerOf(venue, who), "GET", path) });
    }
  }
  return answers;
}

/** As a crash leaves an order that was answered with a 202. */
async function stopWithOrderQueued(venue) {
  const held = [];
  venue.services.enqueue = async (message) => void held.push(message);
  const queued = order("queued", "buy", 100, "9.95", { symbol: "WAIT" });
  await succeed(callerOf(venue, "MAKR"), "POST", "/v1/orders", queued, { prefer: "respond-async" });
  await venue.stop();
  expect(held).toHaveLength(1);
  const folder = await openFolder(venue.dataDirectory);
  folder.spool.add({ ...held[0], number: 1, sentEpochMillis: Date.now() });
  await folder.close();
}

it("stores a venue", async () => {
  const dataDirectory = await createVenue();
  const trading = await venueInProcess({ dataDirectory });
  await tradeTwoDays(trading);
  await trading.stop();
  const venue = await venueInProcess({ dataDirectory, gateway: {} });
  await useGateway(venue);
  const answers = await answersOf(venue);
  await stopWithOrderQueued(venue);

  const files = dataFilesIn(dataDirectory);
  const paths = [`${tmpdir()}/`, `${homedir()}/`, process.cwd()];
  expect(Object.keys(files).filter((name) => paths.some((path) => files[name].includes(path)))).toEqual([]);
  storeVenue(files, answers);
});
