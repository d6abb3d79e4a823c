import { fileURLToPath } from "node:url";
import { App } from "aws-cdk-lib";
import { expect, it, onTestFinished, vi } from "vitest";
import { VenueClient } from "../../lib/client/index.ts";
import { readVenueFile } from "../../lib/core/venue/venue-file.ts";
import { CrossbookStack } from "../../lib/runtimes/aws/stack/index.ts";
import { startVenue } from "../../lib/runtimes/local/index.ts";
import { fileOf } from "../support/files.ts";
import { newFolder } from "../support/folder.ts";

function everySymbol() {
  const files = ["nasdaqlisted.txt", "otherlisted.txt"].map((name) =>
    fileURLToPath(new URL(`../../../shared/data/symbols/${name}`, import.meta.url)),
  );
  return readVenueFile(fileOf("venue.json", JSON.stringify({ symbols: ["BRK.B", "ABR$D", ...files] })));
}

it("synthesizes a venue with Nasdaq's whole directory", async () => {
  const venue = await everySymbol();
  expect(venue.symbols.length).toBeGreaterThan(11_000);
  const app = new App({ outdir: newFolder() });
  new CrossbookStack(app, "All", { venue });
  const template = JSON.stringify(app.synth().getStackByName("All").template);
  for (const queue of ["BRK_2eB.fifo", "ABR_24D.fifo"]) expect(template).toContain(queue);
}, 60_000);

const PUNCTUATED = ["BRK.B", "ABR$D"];

async function start(options) {
  const venue = await startVenue({ port: 0, venue: await everySymbol(), ...options });
  onTestFinished(() => venue.stop());
  const client = (key) => new VenueClient({ url: venue.url, key });
  return { venue, operator: client(venue.keys.operator), buyer: client(venue.keys.members.ALFA), client };
}

it("trades symbols with punctuation by URL and WebSocket, and keeps their books over a restart", async () => {
  const options = { dataDirectory: newFolder(), clock: "manual", start: "2026-03-02 10:00" };
  const { venue, operator, buyer, client } = await start(options);
  expect((await operator.symbols()).length).toBeGreaterThan(11_000);
  const seller = client((await operator.addMember({ mpid: "SELR", role: "orderEntry" })).key);
  const stream = buyer.stream();
  onTestFinished(() => stream.close());
  for (const symbol of PUNCTUATED) {
    const listener = { onSnapshot: vi.fn(), onMessage: vi.fn() };
    stream.subscribe({ channel: "trades", symbol }, listener);
    await vi.waitUntil(() => listener.onSnapshot.mock.calls.length, 10_000);
    await buyer.enter({ symbol, clientOrderId: "b", side: "buy", quantity: 300, price: "20" });
    await seller.enter({ symbol, clientOrderId: "s", side: "sell", quantity: 100, price: "20" });
    await vi.waitUntil(() => listener.onMessage.mock.calls.length, 10_000);
    expect(listener.onMessage.mock.calls).toMatchObject([[{ quantity: 100 }]]);
    const answer = await fetch(`${venue.url}/v1/symbols/${symbol}/book`);
    expect(await answer.json()).toMatchObject({ bids: [{ quantity: 200 }] });
  }
  stream.close();
  await venue.stop();

  const again = await start(options);
  await again.buyer.cancel({ symbol: "ABR$D", clientOrderId: "b" });
  expect((await again.buyer.cancelAll()).events).toMatchObject([{ type: "cancelled", symbol: "BRK.B" }]);
}, 60_000);

it("passes a boundary of the day without a read for each idle symbol", async () => {
  const { venue, operator, buyer } = await start({
    dataDirectory: newFolder(),
    clock: "manual",
    start: "2026-03-02 09:00",
  });
  await buyer.enter({ symbol: "BRK.B", clientOrderId: "b", side: "buy", quantity: 100, orderType: "MOO" });
  const reads = ["get", "getAll", "page"].map((method) => vi.spyOn(venue.services.store, method));
  const scheduled = vi.spyOn(venue.services.logger, "debug");
  await operator.setClock({ to: "09:29:59", speed: 1 });
  await vi.waitUntil(() => scheduled.mock.calls.some(([, details]) => details?.boundary === "marketOpen"), 20_000);
  await expect.poll(async () => (await buyer.orders({ status: "open" })).orders, { timeout: 10_000 }).toEqual([]);
  expect(reads.flatMap(({ mock }) => mock.calls).length).toBeLessThan(1_000);
}, 60_000);
