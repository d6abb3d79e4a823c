import { once } from "node:events";
import { watch } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { headOf } from "../../lib/core/journal/read.ts";
import { projectedSeq } from "../../lib/core/projections/history.ts";
import { auditSymbol } from "../../lib/features/operations/audit/audit.ts";
import { Random } from "../../lib/research/agents/random.ts";
import { newFolder } from "../support/folder.ts";
import { everyPage } from "../support/pages.ts";
import { eventually, LIST_ACME, spawnServe, venueInChild, venueInProcess } from "../support/venue.ts";
import { RESTING_BID, SYMBOLS, Trader } from "./crashes/trader.ts";
import { expectMarketViews, expectMemberViews } from "./crashes/views.ts";

const SEED = Number(process.env.SEED ?? 1);
const KILLS = 50;
const MEMBERS = ["ALFA", "BETA", "GAMA", "DLTA"];
const FLAGS = ["--empty", "--no-gateway", "--clock", "1x", "--start", "2026-03-02 10:00"];

async function addTraders(venue) {
  await venue.run(...SYMBOLS.map((symbol) => ({ ...LIST_ACME, symbol })));
  const traders = [];
  for (const mpid of MEMBERS) {
    const member = await venue.newMember(mpid);
    expect((await member("POST", "/v1/orders", RESTING_BID)).status).toBe(201);
    traders.push(...[1, 2, 3].map((lane) => new Trader(SEED, mpid, member.key, lane)));
  }
  return traders;
}

/** The seed says after how many answers, and how long after the last. The system decides what is then under way. */
async function killUnderLoad(venue, traders, random) {
  let answersLeft = Math.ceil(random.between(0, 100));
  const delayMillis = random.between(0, 10);
  const onAnswer = () => --answersLeft === 0 && setTimeout(() => venue.kill("SIGKILL"), delayMillis);
  await Promise.all(traders.map((trader) => trader.tradeUntilKilled(venue, onAnswer)));
  await venue.ended;
  expect([venue.child.signalCode, venue.output.stderr]).toEqual(["SIGKILL", ""]);
}

/** From the moment that the process has taken the folder, it is recovering from the kill before. */
async function killWhileRecovering(dataDirectory, random) {
  const watcher = watch(dataDirectory);
  const { kill } = spawnServe(["--port", "0", "--data", dataDirectory, "--no-gateway"]);
  await once(watcher, "change").finally(() => watcher.close());
  await sleep(random.between(0, 150));
  await kill("SIGKILL");
}

function expectAcknowledgedOnce(traders, journals) {
  const events = Object.values(journals).flat();
  const terms = ({ symbol, clientOrderId, side, quantity, price }) =>
    [symbol, clientOrderId, side, quantity, price].join();
  const accepted = events
    .filter(({ type, clientOrderId }) => type === "accepted" && clientOrderId !== "anchor")
    .map(terms);
  const abandoned = new Set(traders.flatMap((trader) => trader.abandoned.map(terms)));
  const acknowledged = traders.flatMap((trader) => trader.acknowledged.map(terms));
  expect(accepted.filter((order) => !abandoned.has(order)).sort()).toEqual(acknowledged.sort());
  expect(new Set(accepted).size).toBe(accepted.length);
  // An order that ran twice would be refused for its id.
  expect(events.filter(({ type }) => type === "rejected")).toEqual([]);

  for (const mpid of MEMBERS) {
    const asked = traders.reduce((sum, trader) => sum + (trader.mpid === mpid ? trader.reducedShares : 0), 0);
    expect(events.filter((event) => event.type === "cancelled" && event.mpid === mpid)).toHaveLength(asked);
  }
  const tradeTerms = ({ symbol, tradeId, time, price, quantity }) => [symbol, tradeId, time, price, quantity].join();
  const traded = new Set(events.filter(({ type }) => type === "trade").map(tradeTerms));
  expect(traders.flatMap(({ trades }) => trades.map(tradeTerms)).filter((trade) => !traded.has(trade))).toEqual([]);
}

it(`keeps each acknowledged order exactly once through ${KILLS} kills under load (SEED=${SEED})`, async () => {
  const dataDirectory = newFolder();
  const random = new Random(SEED, "kills");
  let traders = [];
  for (let kill = 1; kill <= KILLS; kill++) {
    const serving = await venueInChild(dataDirectory, kill === 1 ? FLAGS : ["--no-gateway"]);
    if (kill === 1) traders = await addTraders(serving);
    await killUnderLoad(serving, traders, random);
    if (kill % 10 === 0) await killWhileRecovering(dataDirectory, random);
  }

  const venue = await venueInProcess({ dataDirectory });
  for (const trader of traders.filter(({ unanswered }) => unanswered)) {
    expect(
      await trader.send(venue, { ...trader.unanswered, headers: { ...trader.unanswered.headers, prefer: "" } }),
    ).toBe(true);
  }
  const journals = {};
  for (const symbol of SYMBOLS) {
    const { lastSeq } = await headOf(venue.services, symbol);
    await eventually(async () => expect(await projectedSeq(venue.services, symbol)).toBe(lastSeq));
    expect((await auditSymbol(venue.services, symbol)).findings).toEqual([]);
    journals[symbol] = await everyPage(venue.operator, `/v1/symbols/${symbol}/events`, "events");
    expect(journals[symbol].map(({ seq }) => seq)).toEqual(Array.from({ length: lastSeq }, (_, index) => index + 1));
  }
  expectAcknowledgedOnce(traders, journals);
  for (const symbol of SYMBOLS) await expectMarketViews(venue, symbol, journals[symbol]);
  for (const { mpid, key } of traders.filter(({ lane }) => lane === 1)) {
    await expectMemberViews(venue.as(key), mpid, journals);
  }
  expect(venue.logs).toEqual([]);

  const total = (countOf) => traders.reduce((sum, trader) => sum + countOf(trader), 0);
  const load = {
    acknowledged: total(({ acknowledged }) => acknowledged.length),
    onlyQueued: total(({ statuses }) => statuses[202] ?? 0),
    trades: total(({ trades }) => trades.length),
    reductions: total(({ reducedShares }) => reducedShares),
    retries: total(({ retries }) => retries),
    abandoned: total(({ abandoned }) => abandoned.length),
  };
  console.log(JSON.stringify(load));
  for (const [name, count] of Object.entries(load)) expect(count, name).toBeGreaterThan(KILLS);
}, 900_000);
