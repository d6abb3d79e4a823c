import { expect, it } from "vitest";
import { createApi } from "../../../../lib/runtimes/handlers.ts";
import { httpEvent, terms } from "../../../support/api.ts";
import { outcomeOf, useRiskVenue } from "../risk-venue.ts";

// Neither the projector nor the timer runs in these tests, and each order is for $1,000.
const venue = useRiskVenue();

/** Three processes take orders and batches at once, and none waits for the matcher. */
async function sendConcurrentOrders() {
  const processes = [1, 2, 3].map(() => createApi({ ...venue.services }));
  const buy = (id) => terms(`${id}`, "buy", { symbol: id % 2 ? "AAPL" : "MSFT" });
  await Promise.all(
    Array.from({ length: 9 }, (_, id) => {
      const [path, body] =
        id % 4 ? ["", buy(id)] : ["/batch", { commands: [1, 2, 3, 4].map((n) => buy(id * 10 + 10 + n)) }];
      return processes[id % 3](
        httpEvent("POST", `/v1/orders${path}`, venue.CORR.key, body, { prefer: "respond-async" }),
      );
    }),
  );
}

it("lets gross notional exposure pass its level by one order at most", async () => {
  await venue.set("levels", { grossNotional: "5000" });
  await sendConcurrentOrders();
  expect(outcomeOf(await venue.CORR.order("more", "buy"))).toEqual([422, "killSwitch"]);
  expect((await venue.risk()).exposure.grossNotional).toBe("6000.00");
});

it("keeps that bound while the matcher is down", async () => {
  await venue.set("levels", { grossNotional: "5000" });
  venue.services.deliverTo(null);
  const { nextWrite } = venue.services;
  venue.services.nextWrite = async () => {};
  await sendConcurrentOrders();
  expect(outcomeOf(await venue.CORR.order("more", "buy"))).toEqual([422, "exposurePending"]);
  const repriced = await venue.CORR.patch("/v1/orders/AAPL/1", { price: "10.90" });
  expect(outcomeOf(repriced)).toEqual([422, "exposurePending"]);
  venue.services.nextWrite = nextWrite;
  venue.restart();
  await venue.moveClock("10:01");
  expect((await venue.risk()).exposure.grossNotional).toBe("6000.00");
});

it("lets gross executed exposure pass its level by one order and the orders that were open", async () => {
  await venue.CORR.order("open", "sell", { price: "10.50", quantity: 200 });
  for (const symbol of ["AAPL", "MSFT"]) await venue.WXYZ.order("offer", "sell", { symbol, quantity: 2000 });
  await venue.set("levels", { grossExecuted: "5000" });
  await sendConcurrentOrders();
  await venue.ECNX.order("lift", "buy", { price: "10.50", quantity: 5000 });
  expect(outcomeOf(await venue.CORR.order("more", "buy"))).toEqual([422, "killSwitch"]);
  expect((await venue.risk()).exposure.grossExecuted).toBe("8100.00");
});

it("gives back the headroom of cancelled orders", async () => {
  await venue.set("levels", { grossNotional: "1500" });
  for (const id of ["a", "b", "c", "d"]) {
    expect(outcomeOf(await venue.CORR.order(id, "buy"))).toBe(201);
    await venue.CORR.delete(`/v1/orders/AAPL/${id}`);
  }
});
