import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { VenueClient } from "../../../lib/client/index.ts";
import { eventually, LIST_ACME, order, orderOf, venueInProcess, venueOnDisk } from "../../support/venue.ts";

const start = "2026-03-02 10:00";

/** A venue behind a proxy that survives its restart. While `losesAnswers`, orders reach it but get no answer. */
async function openVenue(name) {
  const site = { name, venue: await venueOnDisk({ start }), losesAnswers: false, lost: 0 };
  const proxy = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const body = (await text(request)) || undefined;
    try {
      if (site.losesAnswers && method !== "POST") throw new Error("Cut");
      const answer = await fetch(site.venue.url + url, {
        method,
        body,
        headers: { authorization: headers.authorization },
      });
      const answered = await answer.text();
      if (site.losesAnswers) throw new Error(`Lost answer ${++site.lost}`);
      response.writeHead(answer.status).end(answered);
    } catch {
      response.destroy();
    }
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  onTestFinished(() => void proxy.close());
  await site.venue.run(LIST_ACME);
  const keys = {
    ...site.venue.keys,
    TRDR: (await site.venue.newMember("TRDR")).key,
    LINK: (await site.venue.newMember("LINK")).key,
  };
  return Object.assign(site, {
    keys,
    url: `http://127.0.0.1:${proxy.address().port}`,
    as: (who) => new VenueClient({ url: site.venue.url, key: keys[who] }),
    nbbo: async () => (await site.as("TRDR").quote("ACME")).nbbo,
    isSettled: async () => expect((await site.as("operator").links.ordersAway()).orders).toEqual([]),
    async restart() {
      site.venue = await venueInProcess({ dataDirectory: site.venue.dataDirectory });
    },
  });
}

async function sharesOf(site, who) {
  return (await site.as(who).positions())[0]?.shares ?? 0;
}

it("loses no share and fills none twice when one of two linked venues is stopped half-way", async () => {
  const [east, west] = [await openVenue("EAST"), await openVenue("WEST")];
  await east.venue.run(orderOf("MAKR", "bid", "buy", 50_000, "9.99"));
  await west.venue.run(orderOf("MAKR", "offer", "sell", 50_000, "10.01"));
  for (const [here, { name, url, keys }] of [
    [east, west],
    [west, east],
  ])
    await here.as("operator").links.set({ kind: "crossbook", name, url, key: keys.LINK, symbols: ["ACME"] });
  const areQuoted = async () => {
    for (const site of [east, west]) expect(await site.nbbo()).toEqual({ bid: "9.99", ask: "10.01" });
  };
  const routable = { route: "SCAN", timeInForce: "SIOC" };
  const buy = (id, shares) => east.as("TRDR").enter(order(id, "buy", shares, "10.01", routable));
  const sell = (id, shares) => west.as("TRDR").enter(order(id, "sell", shares, "9.99", routable));
  const traded = async () => [await sharesOf(east, "TRDR"), await sharesOf(west, "TRDR")];

  await eventually(areQuoted);
  await Promise.all([buy("both up", 100), sell("both up", 200)]);
  await eventually(async () => expect(await traded()).toEqual([100, -200]));

  // Each venue executes an order of the other's, and neither hears of it before WEST stops.
  const losingAnswers = (losesAnswers) => [east, west].map((site) => Object.assign(site, { losesAnswers }));
  const directed = (destination) => ({ route: "DIRECTED", destination, timeInForce: "SIOC" });
  losingAnswers(true);
  await east.as("TRDR").enter(order("given up", "buy", 400, "10.01", directed("WEST")));
  await west.as("TRDR").enter(order("in doubt", "sell", 800, "9.99", directed("EAST")));
  await eventually(() => expect([east.lost, west.lost]).toEqual([1, 1]));
  await west.venue.stop();
  losingAnswers(false);

  await eventually(async () => expect((await east.nbbo()).ask).toBeNull());
  await east.venue.moveClock("10:01");
  await east.as("TRDR").enter(order("while down", "buy", 1_600, "10.01", directed("WEST")));
  await west.restart();

  await eventually(areQuoted);
  await Promise.all([buy("again", 3_200), sell("again", 6_400)]);
  await eventually(async () => expect(await traded()).toEqual([100 + 1_600 + 3_200, -200 - 800 - 6_400]));
  await eventually(async () => {
    expect((await east.as("operator").links.errorAccount()).positions).toMatchObject([
      { shares: 400, cash: "-4004.00" },
    ]);
    await Promise.all([east.isSettled(), west.isSettled()]);
  });
  expect(await east.as("TRDR").order(order("given up"))).toMatchObject({
    executedQuantity: 0,
    cancelReason: "routeTimeout",
  });
  // What each venue's members and error account got is what the other venue executed for it.
  const [eastGot, westGot] = await traded();
  expect([await sharesOf(west, "LINK"), await sharesOf(east, "LINK")]).toEqual([eastGot + 400, westGot]);
  expect((await west.as("operator").links.errorAccount()).positions).toEqual([]);
  expect([...east.venue.logs, ...west.venue.logs]).toEqual([]);
});
