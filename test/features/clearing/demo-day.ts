import { parse } from "csv-parse/sync";
import { expect, vi } from "vitest";
import { runDemo } from "../../../lib/client/demo/index.ts";
import { VenueClient } from "../../../lib/client/index.ts";
import { routesOf } from "../../../lib/core/http/route.ts";
import { headOf } from "../../../lib/core/journal/read.ts";
import { readCheckpoint } from "../../../lib/core/projections/checkpoint.ts";
import { projectedSeq } from "../../../lib/core/projections/history.ts";
import { rebuildViews } from "../../../lib/core/projections/rebuild.ts";
import { Table } from "../../../lib/core/store/table.ts";
import { FEATURES } from "../../../lib/features/index.ts";
import { eventually, venueInProcess, venueOnDisk } from "../../support/venue.ts";
import { breakOf, parseExact } from "./trades-and-reports.ts";

const BROKEN_EVERY = 25;

/** The ledger is read at each stop, so that it is posted in different batches than when it is rebuilt. */
async function runDay(venue, operator, { stops, ...options }) {
  const fills = [];
  const onEvents = (events) => fills.push(...events.filter(({ type }) => type === "trade" || type === "awayFill"));
  for (const until of stops) {
    await runDemo(operator, { ...options, until, onEvents });
    await operator.clearing.obligations();
    await venue.operator("GET", "/v1/admin/alerts");
  }
  const broken = new Set(fills.filter(({ tradeId }) => tradeId % BROKEN_EVERY === 1));
  const events = await venue.run(...[...broken].map(breakOf));
  expect(events.filter(({ type }) => type === "tradeBroken")).toHaveLength(broken.size);
  expect(broken.size).toBeGreaterThan(3);
  return fills.filter((fill) => !broken.has(fill));
}

function totals(rows, keyOf, amountOf) {
  const sums = {};
  for (const row of rows) sums[keyOf(row)] = (sums[keyOf(row)] ?? 0n) + amountOf(row);
  return sums;
}

async function expectBalanced(operator, fills) {
  const nets = await operator.clearing.obligations();
  const zeros = Object.fromEntries(fills.map(({ symbol }) => [symbol, 0n]));
  const [bySymbol, byAccount] = [({ symbol }) => symbol, ({ symbol, account }) => `${symbol} ${account}`];
  expect(totals(nets, bySymbol, ({ shares }) => BigInt(shares))).toEqual(zeros);
  expect(totals(nets, bySymbol, ({ money }) => parseExact(money))).toEqual(zeros);

  const sides = fills.flatMap((fill) =>
    (fill.type === "trade" ? [fill.buy, fill.sell] : [fill]).map(({ mpid, side }) => ({
      ...fill,
      account: mpid,
      side,
    })),
  );
  const cash = ({ side, price, quantity }) => parseExact(price) * BigInt(side === "buy" ? -quantity : quantity);
  const ofMembers = nets.filter(({ clearingFirm }) => clearingFirm !== "broker");
  expect(totals(ofMembers, byAccount, ({ money }) => parseExact(money))).toEqual(totals(sides, byAccount, cash));
}

async function expectFileToAddUp(operator, firm) {
  let text = "";
  for await (const part of operator.clearing.file({ firm })) text += part;
  const rows = parse(text, { columns: true });
  const fees = totals(
    rows,
    ({ record }) => record,
    ({ fee }) => parseExact(fee || "0"),
  );
  expect(fees).toEqual({ trade: fees.fee, net: 0n, fee: fees.trade });
}

/** The answer of every read route, to the operator and to a member. Those that need an unknown name are left out. */
async function everyAnswer(venue, key, { mpid, clientOrderId, symbol: ownSymbol }, symbols) {
  const callers = { operator: venue.operator, member: venue.as(key) };
  const answers = {};
  for (const { path, access } of routesOf(FEATURES).filter(
    ({ method, access }) => method === "GET" && access !== "open",
  )) {
    const isOfSymbol = path.includes("{symbol}") && !path.includes("{clientOrderId}");
    for (const symbol of isOfSymbol ? symbols : [ownSymbol]) {
      const names = { symbol, mpid, clientOrderId, alertId: 1 };
      const url = path.replace(/\{(\w+)\}/g, (whole, name) =>
        name in names ? encodeURIComponent(names[name]) : whole,
      );
      if (url.includes("{")) continue;
      const whose = access === "keyHolder" ? ["operator", "member"] : [access === "member" ? "member" : "operator"];
      for (const who of whose) {
        const { status, body } = await callers[who]("GET", url);
        expect([url, status < 500]).toEqual([url, true]);
        answers[`${who} ${url}`] = body;
      }
    }
  }
  return answers;
}

async function expectRebuildToSendNothing(services, symbol) {
  const { lastSeq } = await headOf(services, symbol);
  const sent = () => readCheckpoint(services, { name: "publisher" }, symbol);
  await eventually(async () => expect(await projectedSeq(services, symbol)).toBe(lastSeq));
  const views = new Table(services, "views");
  const writes = async () =>
    (await views.all({ pk: symbol })).flatMap(({ sk, writeId }) => (writeId ? [[sk, writeId]] : []));
  await eventually(async () => expect((await sent()).cursor.seq).toBeGreaterThan(0));
  const before = await writes();
  const send = vi.fn();
  expect(await rebuildViews({ ...services, post: send, putEvents: send, enqueue: send }, FEATURES, symbol)).toBe(
    lastSeq,
  );
  expect(send).not.toHaveBeenCalled();
  const after = new Map(await writes());
  const untouched = before.filter(([sk, writeId]) => after.get(sk) === writeId).map(([sk]) => sk);
  expect(untouched.filter((sk) => sk !== "feeds" && sk !== "publisher")).toEqual([]);
  expect((await sent()).cursor.seq).toBeGreaterThan(0);
}

/** A demo day with broken trades balances in every symbol, and its views come out the same when they are rebuilt. */
export async function checkDemoDay(start, options) {
  const live = await venueOnDisk({ start });
  const operator = new VenueClient({ url: live.url, key: live.keys.operator });
  const fills = await runDay(live, operator, options);
  await expectBalanced(operator, fills);

  const { symbol, buy } = fills.findLast(({ type }) => type === "trade");
  await expectFileToAddUp(operator, buy.mpid);
  const { key } = await live.newMember(buy.mpid);
  const symbols = [...new Set(fills.map((fill) => fill.symbol))];
  const before = await everyAnswer(live, key, { ...buy, symbol }, symbols);
  expect(before["member /v1/clearing/obligations"].obligations).not.toEqual([]);
  for (const each of symbols) await expectRebuildToSendNothing(live.services, each);
  expect(live.logs).toEqual([]);

  // A new process has nothing in memory, and so answers from what was rebuilt.
  await live.stop();
  const rebuilt = await venueInProcess({ dataDirectory: live.dataDirectory, start: undefined });
  expect(await everyAnswer(rebuilt, key, { ...buy, symbol }, symbols)).toEqual(before);
  return fills;
}
