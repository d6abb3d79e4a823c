// Compares the journal, the views, the feeds and the bus with the reference run.

import assert from "node:assert/strict";
import { readEntry } from "../../lib/core/journal/entry.ts";
import { START } from "../../lib/core/journal/layout.ts";
import { headOf, itemsAfter } from "../../lib/core/journal/read.ts";
import { recover } from "../../lib/core/journal/recover.ts";
import { projectedSeq } from "../../lib/core/projections/history.ts";
import { historyOf } from "../../lib/core/projections/projector.ts";
import { EMPTY_TREE } from "../../lib/core/projections/tree/tree.ts";
import { feedName } from "../../lib/core/streaming/channels.ts";
import { Feeds } from "../../lib/core/streaming/feeds.ts";
import { DisplayedBook } from "../../lib/engine/book/displayed-book.ts";
import { FEATURES } from "../../lib/features/index.ts";
import { currentMarket } from "../../lib/features/market-data/views/market-replica.ts";
import { toEpochMillis } from "../../lib/protocol/eastern.ts";
import { toMarketEvent } from "../../lib/protocol/events.ts";

/** Compares as JSON, and names the first item that differs. */
function assertSame(what, found, expected) {
  const [foundText, expectedText] = [JSON.stringify(found), JSON.stringify(expected)];
  if (foundText === expectedText) return;
  const [ours, theirs] = [JSON.parse(foundText), JSON.parse(expectedText)];
  for (let index = 0; index < Math.max(ours.length, theirs.length); index++) {
    const [one, other] = [ours[index], theirs[index]];
    assert.deepEqual(one, other, `${what}: item ${index} is ${JSON.stringify(one)}, not ${JSON.stringify(other)}`);
  }
}

export async function checkJournal(services, reference, acknowledged) {
  const { symbol } = reference;
  const [outcomes, events] = [[], []];
  for await (const item of itemsAfter(services, symbol, START)) {
    const entry = await readEntry(services, item, "outcomes", "events");
    outcomes.push(...entry.outcomes);
    events.push(...entry.events);
  }
  if (outcomes.some(({ kind }) => kind === "repeated")) services.process.cloud.faults.record("repeatedRequest");
  const ran = outcomes.filter(({ kind, request }) => kind === "ran" && request).map(({ ticket }) => ticket);
  assertSame(`The requests in the journal of ${symbol}`, ran, reference.tickets);
  assertSame(`The events in the journal of ${symbol}`, events, reference.events);
  const { engine } = await recover(services, symbol);
  assertSame(`The recovered book of ${symbol}`, [engine.save()], [reference.engine.save()]);
  for (const { request, ticket, answer } of acknowledged.filter(({ request }) => request.symbol === symbol)) {
    assert.equal(answer.results.length, request.commands.length, `The answer to ${request.requestId} lacks a command`);
    assertSame(`The answer to ${request.requestId}`, answer.results, reference.resultsOf(ticket));
  }
}

export async function checkTimers(services, { symbol }, graceMillis) {
  const { alarm } = await headOf(services, symbol);
  const overdue = alarm === null ? 0 : services.epochMillis() - toEpochMillis(alarm.due);
  assert(overdue <= graceMillis, `The timer of ${symbol} is ${overdue} ms overdue`);
}

export async function checkProjector(services, { symbol, events }) {
  assert.equal(await projectedSeq(services, symbol), events.length, `The projector has stopped short in ${symbol}`);
}

async function rowsIn(tree) {
  const rows = [];
  for await (const row of tree.scan("", " ")) rows.push(row);
  return rows;
}

/** The rows are those of every order, execution, trade, bar, position and auction. */
export async function checkViews(readers, { symbol, events }) {
  const history = historyOf(FEATURES);
  const tree = history.tree(readers[0], symbol, EMPTY_TREE);
  await history.record(tree, events);
  const rows = await rowsIn(tree);
  const book = new DisplayedBook();
  for (const event of events) book.apply(event);
  for (const services of readers) {
    assertSame(`The views of ${symbol}`, await history.read(services, symbol, rowsIn), rows);
    assertSame(`The displayed book of ${symbol}`, (await currentMarket(services, symbol)).book.save(), book.save());
  }
}

export function checkSubscribers(subscribers, { symbol, events }) {
  for (const { subscription, snapshot, messages } of subscribers) {
    if (subscription.symbol !== symbol) continue;
    const feed = feedName(subscription.channel, subscription.mpid);
    const feeds = new Feeds(symbol);
    for (const event of events) if (feeds.seqOf(feed) < snapshot.seq) feeds.apply([event]);
    if (snapshot.items) assertSame(`A subscriber's snapshot of ${feed}`, snapshot.items, feeds.snapshot(feed));
    const expected = [];
    feeds.apply(events, new Map([[feed, expected]]));
    assertSame(`A subscriber's ${feed} of ${symbol}`, messages, expected);
  }
}

/** The bus may repeat a trade, but never with other content. */
export function checkBus(bus, { symbol, events }) {
  const texts = bus.filter(({ detail }) => detail.symbol === symbol).map(({ detail }) => JSON.stringify(detail));
  const trades = [...new Set(texts)].map((text) => JSON.parse(text)).sort((a, b) => a.tradeId - b.tradeId);
  const expected = events.filter(({ type }) => type === "trade").map((trade) => toMarketEvent(trade));
  assertSame(`The trades of ${symbol} on the bus`, trades, expected);
}
