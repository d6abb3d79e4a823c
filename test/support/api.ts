import { afterEach, beforeEach } from "vitest";
import { matcherHandler } from "../../lib/core/matcher/handler.ts";
import { parseVenueConfig } from "../../lib/core/venue/config.ts";
import { newKey } from "../../lib/core/venue/keys.ts";
import { setUpVenue } from "../../lib/core/venue/setup.ts";
import { createApi } from "../../lib/runtimes/handlers.ts";
import { startTestServices } from "./services.ts";

const SYMBOLS = [{ symbol: "AAPL", previousClose: "10.00" }, "MSFT", "BRK.B", "ABR$D"];
const MEMBERS = { ABCD: "marketMaker", WXYZ: "orderEntry", ECNX: "ecn" };

export function httpEvent(method, url, key, body, headers) {
  const [rawPath, rawQueryString = ""] = url.split("?");
  return {
    rawPath,
    rawQueryString,
    headers: { ...(key && { authorization: `Bearer ${key}` }), ...headers },
    requestContext: { http: { method } },
    body: typeof body === "string" ? body : JSON.stringify(body),
    isBase64Encoded: false,
  };
}

/** 100 AAPL at $10.00. */
export function terms(clientOrderId, side, more = {}) {
  return { symbol: "AAPL", clientOrderId, side, quantity: 100, price: "10.00", ...more };
}

/** A fresh venue for each test, behind the real handlers: `venue.ABCD.post(...)`, `venue.operator`, `venue.nobody`. */
export function useVenue(config = {}) {
  const venue = {
    client(key) {
      const send = (method) => async (url, body, headers) => {
        const {
          statusCode,
          headers: answered,
          body: text,
        } = await venue.api(httpEvent(method, url, key, body, headers));
        return { status: statusCode, headers: answered, body: JSON.parse(text), text };
      };
      const client = { key, get: send("GET"), post: send("POST"), patch: send("PATCH"), delete: send("DELETE") };
      return { ...client, order: (...order) => client.post("/v1/orders", terms(...order)) };
    },
    /** New handlers, with nothing warm. */
    restart(timeouts, limits) {
      venue.api = createApi(venue.services, timeouts, limits);
      venue.services.deliverTo(matcherHandler(venue.services));
    },
    run: (...commands) => venue.operator.post("/v1/admin/commands", { commands }),
    moveClock: (to) => venue.operator.post("/v1/admin/clock", { to }),
    events: async (symbol = "AAPL") =>
      (await venue.operator.get(`/v1/symbols/${symbol}/events?limit=1000`)).body.events,
  };
  beforeEach(async () => {
    venue.services = await startTestServices();
    venue.restart();
    venue.operator = venue.client(newKey());
    venue.nobody = venue.client(undefined);
    const file = parseVenueConfig({ symbols: SYMBOLS, clock: "manual", start: "2026-03-02 10:00", ...config });
    await setUpVenue(venue.services, file, venue.operator.key);
    for (const [mpid, role] of Object.entries(MEMBERS)) {
      venue[mpid] = venue.client((await venue.operator.post("/v1/admin/members", { mpid, role })).body.key);
    }
  });
  afterEach(() => venue.services.stop());
  return venue;
}
