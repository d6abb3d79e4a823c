import { afterEach, beforeEach, vi } from "vitest";
import { eventsAfter } from "../../lib/core/journal/read.ts";
import { matcherHandler } from "../../lib/core/matcher/handler.ts";
import { awaitAnswer, submit } from "../../lib/core/queue/requests.ts";
import { Table } from "../../lib/core/store/table.ts";
import { dayOf, timeOfDay } from "../../lib/engine/time.ts";
import { sqsEvent, startTestServices } from "./services.ts";

export const MONDAY = dayOf(2026, 3, 2);
export const LISTING = { previousClose: 100_000 };

export function at(hours, minutes = 0, seconds = 0) {
  return { day: MONDAY, nanos: timeOfDay(hours, minutes, seconds) };
}

/** 100 shares at $10.00, at 10:00. */
export function order(clientOrderId, side, terms = {}) {
  return { type: "order", at: at(10), mpid: "ABCD", clientOrderId, side, quantity: 100, price: 100_000, ...terms };
}

export function typesOf(events) {
  return events.map((event) => event.type);
}

/** Fresh services and a matcher for each test, with the queue pumped by hand. */
export function usePipeline() {
  const pipeline = {
    services: null,
    matcher: null,
    /** Drops the cached books, as a new process has none. */
    restart() {
      pipeline.matcher = matcherHandler(pipeline.services);
    },
    send: (commands, options = {}) =>
      submit(pipeline.services, { symbol: "AAPL", listing: LISTING, commands, ...options }),
    deliver: (messages = pipeline.services.queued.splice(0), matcher = pipeline.matcher) => matcher(sqsEvent(messages)),
    async ask(commands, options = {}) {
      const receipt = await pipeline.send(commands, options);
      while (pipeline.services.queued.length > 0) await pipeline.deliver(pipeline.services.queued.splice(0, 10));
      return awaitAnswer(pipeline.services, receipt, 0);
    },
    async bids(options = {}) {
      const { results } = await pipeline.ask([{ type: "book", at: at(10) }], options);
      return results[0][0].bids.map((row) => [row.clientOrderId, row.quantity]);
    },
    events: (symbol = "AAPL") => eventsAfter(pipeline.services, symbol, 0, Number.MAX_SAFE_INTEGER),
    stored: (prefix) => new Table(pipeline.services, "journal").all({ pk: "AAPL", prefix }),
  };
  beforeEach(async () => {
    pipeline.services = await startTestServices();
    pipeline.restart();
  });
  afterEach(async () => {
    vi.restoreAllMocks();
    await pipeline.services.stop();
  });
  return pipeline;
}

export function isPut(call, prefix) {
  return call.name === "put" && call.input.item.sk.startsWith(prefix);
}
