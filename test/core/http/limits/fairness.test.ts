import { expect, it } from "vitest";
import { MEMBER_LIMITS } from "../../../../lib/core/venue/limits.ts";
import { createApi } from "../../../../lib/runtimes/handlers.ts";
import { httpEvent } from "../../../support/api.ts";
import { LIST_ACME, order, venueInProcess } from "../../../support/venue.ts";

const FLOOD = 160;
/** So that a slow machine changes no answer. */
const TIMEOUTS = { memberMillis: 1e6, operatorMillis: 1e6 };

/** How many of one member's orders are answered before that of another, who sends it just after them all. */
async function answeredAhead(limits) {
  const venue = await venueInProcess({ start: "2026-03-02 10:00" });
  await venue.run(LIST_ACME);
  const [flooder, quiet] = [await venue.newMember("LOUD"), await venue.newMember("CALM")];
  for (const member of [flooder, quiet]) await member("POST", "/v1/orders", order("warm", "buy", 100, "10.00"));
  const api = createApi(venue.services, TIMEOUTS, { ...limits, maxWaitMillis: 1e6 });
  const answered = [];
  const send = async ({ key }, id) => {
    const { statusCode } = await api(httpEvent("POST", "/v1/orders", key, order(id, "buy", 100, "10.00")));
    expect(statusCode).toBe(201);
    answered.push(id);
  };
  await Promise.all([...Array.from({ length: FLOOD }, (_, i) => send(flooder, `o${i}`)), send(quiet, "quiet")]);
  return answered.indexOf("quiet");
}

it("answers a member's order ahead of most of another's flood in the same symbol", async () => {
  expect(await answeredAhead(MEMBER_LIMITS)).toBeLessThan(FLOOD / 2);
});

it("would answer it behind the flood, without the limit on a member's concurrent requests", async () => {
  const running = { requests: FLOOD, bytes: 1e9 };
  expect(await answeredAhead({ ...MEMBER_LIMITS, running })).toBeGreaterThan(FLOOD / 2);
});
