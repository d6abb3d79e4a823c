import { expect, it, onTestFinished, vi } from "vitest";
import { headOf } from "../../../../lib/core/journal/read.ts";
import { projectedSeq } from "../../../../lib/core/projections/history.ts";
import { ThreadChannel } from "../../../../lib/runtimes/local/projector/channel.ts";
import { eventually, LIST_ACME, order, orderOf, venueInProcess } from "../../../support/venue.ts";

/** With these, ACME is busy enough for the thread. */
const resting = Array.from({ length: 2_600 }, (_, n) => orderOf("ALFA", `rest-${n}`, "sell", 100, "10.00"));

async function busyVenue() {
  const venue = await venueInProcess({ start: "2026-03-02 10:00" });
  const [alfa, beta] = [await venue.newMember("ALFA"), await venue.newMember("BETA")];
  await venue.operator("POST", "/v1/admin/commands?events=none", { commands: [LIST_ACME, ...resting] });
  const caughtUp = () =>
    eventually(async () =>
      expect(await projectedSeq(venue.services, "ACME")).toBe((await headOf(venue.services, "ACME")).lastSeq),
    );
  await caughtUp();
  return { venue, alfa, beta, caughtUp };
}

function spyOnCalls() {
  const spy = vi.spyOn(ThreadChannel.prototype, "call");
  onTestFinished(() => spy.mockRestore());
  return spy;
}

it("projects a busy symbol on a thread, which sees a risk level at once and trips the Kill Switch", async () => {
  const calls = spyOnCalls();
  const { venue, alfa, beta, caughtUp } = await busyVenue();
  expect(calls).toHaveBeenCalledWith("project", expect.anything());
  await alfa("PATCH", "/v1/risk/ALFA/levels", { grossExecuted: "1500" });
  await beta("POST", "/v1/orders", order("b", "buy", 200, "10.00"));
  await eventually(async () =>
    expect((await alfa("GET", "/v1/orders/ACME/rest-2599")).body.order.status).toBe("cancelled"),
  );
  await caughtUp();
  expect((await alfa("GET", "/v1/orders/ACME/rest-1")).body.order.status).toBe("filled");
  expect(venue.logs).toEqual([]);
});

it("goes on without the thread if that fails", async () => {
  spyOnCalls().mockRejectedValue(new Error("Out of memory"));
  const { venue, beta, caughtUp } = await busyVenue();
  await beta("POST", "/v1/orders", order("b", "buy", 200, "10.00"));
  await caughtUp();
  expect(venue.logs).toEqual([expect.stringMatching(/the main thread takes over.*Out of memory/)]);
});
