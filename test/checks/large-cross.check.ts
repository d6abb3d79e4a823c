import { expect, it } from "vitest";
import { newFolder } from "../support/folder.ts";
import { LIST_ACME, orderOf, venueInChild } from "../support/venue.ts";

const FLAGS = ["--empty", "--clock", "manual", "--start", "2026-03-02 15:00"];

it("commits a closing cross of 50,000 orders, which is there after kill -9", async () => {
  const dataDirectory = newFolder();
  const killed = await venueInChild(dataDirectory, FLAGS);
  await killed.run(LIST_ACME);
  for (let first = 0; first < 25_000; first += 5_000) {
    const commands = Array.from({ length: 5_000 }, (_, index) => first + index).flatMap((n) => [
      orderOf("ALFA", `buy-${n}`, "buy", 100, undefined, { orderType: "MOC" }),
      orderOf("BETA", `sell-${n}`, "sell", 100, (9.91 + (n % 10) / 100).toFixed(2), { orderType: "LOC" }),
    ]);
    const { body } = await killed.operator("POST", "/v1/admin/commands?events=none", { commands });
    expect(body.counts).toEqual({ accepted: 10_000 });
  }
  const { body } = await killed.operator("POST", "/v1/admin/clock?events=cross", { to: "16:00" });
  expect(body).toMatchObject({ counts: { trade: 25_000 }, events: [{ price: "10.00", quantity: 2_500_000 }] });
  await killed.kill();

  const venue = await venueInChild(dataDirectory);
  const trades = [];
  for (let seq = 50_000, more = true; more; ) {
    const { events } = (await venue.operator("GET", `/v1/symbols/ACME/events?after=${seq}`)).body;
    trades.push(...events.filter(({ type, cross }) => type === "trade" && cross === "close"));
    [seq, more] = [events.at(-1)?.seq, events.length > 0];
  }
  expect(new Set(trades.map(({ buy }) => buy.clientOrderId)).size).toBe(25_000);
  expect(await venue.run({ type: "cancel", symbol: "ACME", mpid: "ALFA", clientOrderId: "buy-7" })).toMatchObject([
    { type: "rejected" },
  ]);
  expect(killed.output.stderr + venue.output.stderr).toBe("");
});
