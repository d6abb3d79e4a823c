import { expect, it } from "vitest";
import { readClock, venueNow } from "../../../lib/core/venue/clock.ts";
import { formatInstant } from "../../../lib/protocol/eastern.ts";
import { resumeClock, startClockLease } from "../../../lib/runtimes/local/clock.ts";
import { LEASE_MILLIS } from "../../../lib/runtimes/local/spool.ts";
import { useVenue } from "../../support/api.ts";

const venue = useVenue();

it("goes on after a crash from where a clock that began as manual had run to, at its speed", async () => {
  const { services } = venue;
  let millis = Date.now();
  services.epochMillis = () => millis;
  const records = new Map();
  const spool = { read: (name) => records.get(name), record: (name, value) => records.set(name, value) };
  const repeated = [];
  await startClockLease(services, spool, { repeat: (_millis, work) => repeated.push(work) });
  await venue.operator.post("/v1/admin/clock", { speed: 60 });
  millis += 10_000 - LEASE_MILLIS;
  for (const work of repeated) await work();
  millis += 3_600_000;
  await resumeClock(services, spool, undefined);
  expect(await readClock(services)).toMatchObject({ kind: "scaled", speed: 60 });
  expect(formatInstant(await venueNow(services))).toContain("T10:10:00");
});
