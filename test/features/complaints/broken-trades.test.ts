import { expect, it } from "vitest";
import { Feeds } from "../../../lib/core/streaming/feeds.ts";
import { toEngineEvent } from "../../../lib/formats/itch/engine-event.ts";
import { useVenue } from "../../support/api.ts";
import { project } from "../../support/streams.ts";
import { complaintSteps } from "./complaint-steps.ts";

const venue = useVenue({ symbols: [{ symbol: "AAPL", previousClose: "10.00", luld: false }] });
const { trade, move } = complaintSteps(venue);
const read = async (path) => (await venue.nobody.get(`/v1/symbols/AAPL/${path}`)).body;

it("takes a broken trade out of every figure, and keeps it in the lists", async () => {
  await trade("10.00");
  await trade("15.00");
  await venue.moveClock("10:02");
  await trade("10.20", "AAPL", 300);
  await venue.moveClock("10:04");
  await trade("5.00");
  await move({ tradeIds: [2, 4], final: true });

  expect(await read("statistics")).toMatchObject({
    high: "10.20",
    low: "10.00",
    last: "10.20",
    volume: 400,
    vwap: "10.15",
    trades: 2,
  });
  expect((await read("bars?interval=60")).bars).toMatchObject([{ high: "10.00", volume: 100 }, { volume: 300 }]);
  expect((await read("quote")).lastSale).toMatchObject({ tradeId: 3, price: "10.20" });
  const brokenFlags = [undefined, true, undefined, true];
  expect((await read("trades?after=latest")).trades.map(({ broken }) => broken)).toEqual(brokenFlags);
  expect((await venue.ABCD.get("/v1/executions")).body.executions.map(({ broken }) => broken)).toEqual(brokenFlags);
  expect((await venue.WXYZ.get("/v1/positions")).body.positions).toMatchObject([{ shares: 400, cash: "-4060.00" }]);

  const sent = new Map(["trades", "level1", "executions/ABCD"].map((feed) => [feed, []]));
  new Feeds("AAPL").apply(
    (await venue.events()).map((event) => ({ attributes: {}, ...toEngineEvent(event) })),
    sent,
  );
  expect(sent.get("trades").at(-1)).toMatchObject({ seq: 6, type: "tradeBroken", tradeId: 4, reason: "supervisory" });
  expect(JSON.stringify(sent.get("trades"))).not.toMatch(/ABCD|WXYZ/);
  expect(sent.get("level1").at(-1).lastSale).toEqual({ price: "10.20", quantity: 300 });
  expect(sent.get("executions/ABCD").at(-1)).toMatchObject({ type: "tradeBroken", sell: { mpid: "ABCD" } });
  expect(JSON.stringify(sent.get("executions/ABCD"))).not.toContain("WXYZ");
});

it("gives the same figures from stored rows as from the journal's tail", async () => {
  for (let count = 0; count < 8; count++) await trade(count === 2 ? "15.00" : "10.00");
  await project(venue.services);
  await move({ tradeIds: [3], final: true });
  await trade("10.10");
  const figures = () => Promise.all(["statistics", "bars?interval=1", "trades"].map(read));
  const fromTail = await figures();
  await project(venue.services);
  expect(await figures()).toEqual(fromTail);
  expect(fromTail[0]).toMatchObject({ high: "10.10", volume: 800 });
});
