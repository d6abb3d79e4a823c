import { expect, it } from "vitest";
import { eventsAfter } from "../../../lib/core/journal/read.ts";
import { SCHEDULE_TIME_ZONE, SCHEDULES } from "../../../lib/core/timers/boundaries.ts";
import { newClock, setClock, venueNow } from "../../../lib/core/venue/clock.ts";
import { addListing } from "../../../lib/core/venue/listings.ts";
import { formatInstant } from "../../../lib/protocol/eastern.ts";
import { createSession, createTimer } from "../../../lib/runtimes/handlers.ts";
import { order, usePipeline } from "../../support/pipeline.ts";
import { sqsEvent } from "../../support/services.ts";

const pipeline = usePipeline();
const SYMBOLS = ["AAPL", "MSFT", "BRK.B"];
const [SECOND, MINUTE, HOUR] = [1_000, 60_000, 3_600_000];
const wallClock = new Intl.DateTimeFormat("sv-SE", {
  timeZone: SCHEDULE_TIME_ZONE,
  dateStyle: "short",
  timeStyle: "short",
});

/** When New York's clocks show this, by Intl and not by the venue's own arithmetic. */
function newYork(date, hour, minute = 0) {
  const asUtc = Date.parse(date) + hour * HOUR + minute * MINUTE;
  const shown = new Date(asUtc).toISOString().slice(0, 16).replace("T", " ");
  return [4, 5].map((behind) => asUtc + behind * HOUR).find((millis) => wallClock.format(millis) === shown);
}

/** Real time, with all that is to happen in it: scheduled events, wake-ups and members' orders. */
class Week {
  schedule = [];
  /** Each cross, with the real time at which it was first in the journal. */
  crosses = [];
  seen = new Map();

  constructor(days) {
    this.now = newYork(days[0].date, 0);
    this.crossTimes = days.flatMap(({ date, close }) => (close ? [newYork(date, 9, 30), newYork(date, close)] : []));
    pipeline.services.epochMillis = () => this.now;
    pipeline.services.sleep = async (millis) => {
      this.now += millis;
    };
  }

  plan(time, callback) {
    this.schedule.push({ time, callback });
  }

  /** The queue is slow while the indicators run, so that one tick brings hundreds and the test stays short. */
  arrival(delaySeconds) {
    const time = this.now + delaySeconds * SECOND;
    const cross = this.crossTimes.find((at) => time >= at - 10 * MINUTE && time < at - SECOND);
    return cross === undefined ? time : cross - SECOND;
  }

  async recordCrosses(symbol) {
    for (const event of await eventsAfter(pipeline.services, symbol, this.seen.get(symbol) ?? 0, 10_000)) {
      this.seen.set(symbol, event.seq);
      if (event.type !== "cross") continue;
      const { kind, quantity, at } = event;
      this.crosses.push({ symbol, kind, quantity, at: Date.parse(formatInstant(at)), journalled: this.now });
    }
  }

  async runUntil(end) {
    const { services } = pipeline;
    const timer = createTimer(services);
    while (this.schedule.some(({ time }) => time <= end)) {
      const next = this.schedule.sort((a, b) => a.time - b.time).shift();
      this.now = Math.max(this.now, next.time);
      await (next.wakeUp ? timer(sqsEvent([next.wakeUp])) : next.callback());
      const symbols = new Set(services.queued.map(({ symbol }) => symbol));
      while (services.queued.length > 0) await pipeline.deliver(services.queued.splice(0, 10));
      for (const symbol of symbols) await this.recordCrosses(symbol);
      for (const wakeUp of services.wakeUps.splice(0))
        this.schedule.push({ time: this.arrival(wakeUp.delaySeconds), wakeUp });
    }
  }
}

async function enter(symbol, orders) {
  const at = await venueNow(pipeline.services);
  await pipeline.send(
    orders.map((one) => ({ ...one, at })),
    { symbol },
  );
}

const onCross = (date) => [
  order(`${date}-a`, "buy", { orderType: "LOO" }),
  order(`${date}-b`, "sell", { orderType: "LOO" }),
  order(`${date}-c`, "buy", { orderType: "LOC", quantity: 200 }),
  order(`${date}-d`, "sell", { orderType: "LOC", quantity: 200 }),
];

/** `faults` gives a boundary's deliveries, each by its lateness. The schedule knows nothing of holidays. */
function planDay(week, { date, close, faults = {}, losesWakeUps }) {
  const session = createSession(pipeline.services);
  for (const [boundary, { hour, minute }] of Object.entries(SCHEDULES)) {
    for (const late of faults[boundary] ?? [0])
      week.plan(newYork(date, hour, minute) + late, () => session({ boundary }));
  }
  if (close) for (const symbol of SYMBOLS) week.plan(newYork(date, 9), () => enter(symbol, onCross(date)));
  if (!losesWakeUps) return;
  week.plan(newYork(date, 9, 10), () => {
    week.schedule = week.schedule.filter(({ wakeUp }) => !wakeUp);
  });
}

const LATE = [7 * MINUTE];
const DOUBLED = [0, 0];
const LOST = [];

it.each([
  [
    "the change to daylight saving time",
    [
      { date: "2026-03-06", close: 16 },
      { date: "2026-03-09", close: 16, faults: { marketOpen: LOST } },
      { date: "2026-03-10", close: 16, faults: { marketClose: LATE } },
      { date: "2026-03-11", close: 16, faults: { marketOpen: DOUBLED } },
      { date: "2026-03-12", close: 16, losesWakeUps: true },
      { date: "2026-03-13", close: 16 },
    ],
  ],
  [
    "Thanksgiving",
    [
      { date: "2026-11-23", close: 16, faults: { marketOpen: LATE } },
      { date: "2026-11-24", close: 16, faults: { marketClose: DOUBLED } },
      { date: "2026-11-25", close: 16, faults: { marketClose: LOST } },
      { date: "2026-11-26", close: null },
      { date: "2026-11-27", close: 13, losesWakeUps: true },
    ],
  ],
])("holds every cross on time through the week of %s", { timeout: 120_000 }, async (_name, days) => {
  const { services } = pipeline;
  const week = new Week(days);
  await setClock(services, newClock("real", undefined, week.now), "test");
  for (const symbol of SYMBOLS) await addListing(services, { symbol }, "test");
  // It keeps one symbol's wake-ups going through the nights, the weekend and the holiday.
  const goodTillCancelled = order("gtc", "buy", { price: 99_000, timeInForce: "SGTC" });
  week.plan(newYork(days[0].date, 8), () => enter("AAPL", [goodTillCancelled]));
  for (const day of days) planDay(week, day);
  await week.runUntil(newYork(days.at(-1).date, 21));

  for (const symbol of SYMBOLS) {
    const expected = week.crossTimes.map((at, index) => ({
      symbol,
      ...(index % 2 === 0 ? { kind: "open", quantity: 100 } : { kind: "close", quantity: 200 }),
      at,
      journalled: at,
    }));
    expect(week.crosses.filter((cross) => cross.symbol === symbol)).toEqual(expected);
  }
  expect(await pipeline.bids()).toEqual([["gtc", 100]]);
  expect(services.logs.filter(({ level }) => level === "error")).toEqual([]);
});
