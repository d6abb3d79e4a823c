import { expect, it } from "vitest";
import { VenueClient } from "../../../lib/client/index.ts";
import { eventually, LIST_ACME, order, venueInProcess } from "../../support/venue.ts";

it("trips the Kill Switch and notices a lost heartbeat in a running venue, whose clock stands still", async () => {
  const venue = await venueInProcess({ start: "2026-03-02 10:00" });
  await venue.run(LIST_ACME);
  const join = async (mpid) => new VenueClient({ url: venue.url, key: (await venue.newMember(mpid)).key });
  const [seller, buyer] = [await join("SELL"), await join("BUYR")];
  await seller.risk.setLevels("SELL", { grossExecuted: "999.99" });
  await seller.enter(order("s", "sell", 300, "10.00"));
  await buyer.batch([order("b", "buy", 100, "10.00"), order("rests", "buy", 100, "9.00")]);
  await buyer.risk.heartbeat(1);
  await eventually(async () => {
    expect((await seller.risk.notices("SELL")).notices[0]).toMatchObject({ kind: "levelBreached", cancelledOrders: 1 });
    expect((await buyer.risk.notices("BUYR")).notices).toMatchObject([{ kind: "disconnected", cancelledOrders: 1 }]);
  });
  expect(venue.logs).toEqual([]);
});
