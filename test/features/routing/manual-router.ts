import { beforeEach, expect } from "vitest";
import { eventsAfter } from "../../../lib/core/journal/read.ts";
import { awaitAnswer, submit } from "../../../lib/core/queue/requests.ts";
import { routerHandler } from "../../../lib/features/routing/handler.ts";
import { openLegsFromEvents } from "../../../lib/features/routing/legs-from-events.ts";
import { useVenue } from "../../support/api.ts";
import { sqsEvent } from "../../support/services.ts";

export const SLOW = {
  kind: "simulated",
  name: "SLOW",
  symbols: ["AAPL"],
  quotes: [{ symbol: "AAPL", bid: "9.98", ask: "10.00", askSize: 300 }],
};

/** A venue whose publisher, router and real time move only when the test says so. */
export function useRouter(config) {
  const venue = useVenue(config);
  let aheadMillis = 0;
  beforeEach(() => {
    aheadMillis = 0;
    venue.services.epochMillis = () => Date.now() + aheadMillis;
  });
  async function waitForMatcher() {
    await awaitAnswer(venue.services, await submit(venue.services, { symbol: "AAPL", commands: [] }), 5_000);
  }
  const receiveMessages = (type) => {
    const messages = venue.services.routerCalls.filter(({ body }) => JSON.parse(body).type === type);
    venue.services.routerCalls = venue.services.routerCalls.filter((message) => !messages.includes(message));
    return messages;
  };
  return Object.assign(venue, {
    receiveMessages,
    wait: (millis) => (aheadMillis += millis),
    /** Delivers each message to its own handler, all at once. Returns those that went back to the queue. */
    async deliver(messages) {
      const answers = await Promise.all(messages.map((message) => routerHandler(venue.services)(sqsEvent([message]))));
      await waitForMatcher();
      return messages.filter((_, index) => answers[index].batchItemFailures.length > 0);
    },
    /** Hands over the whole journal again, as a publisher that has lost its cursor would. */
    publish: async () =>
      openLegsFromEvents(venue.services, "AAPL", await eventsAfter(venue.services, "AAPL", 0, 10_000)),
    async route() {
      await venue.publish();
      await venue.deliver(receiveMessages("leg"));
    },
    poll: () => venue.deliver(receiveMessages("turn")),
    async link(link) {
      const { status, text } = await venue.operator.post("/v1/admin/links", link);
      expect(status, text).toBe(200);
      await venue.deliver(receiveMessages("turn").slice(-1));
    },
    orderOf: async (id) => (await venue.WXYZ.get(`/v1/orders/AAPL/${id}`)).body.order,
    away: async () => (await venue.operator.get("/v1/admin/orders-away")).body.orders,
    errors: async () => (await venue.operator.get("/v1/admin/error-account")).body,
    nbbo: async () => (await venue.nobody.get("/v1/symbols/AAPL/quote")).body.nbbo,
  });
}
