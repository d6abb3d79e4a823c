import { expect, it } from "vitest";
import { audienceOf, PUBLIC, visibleEvent, visibleEvents } from "../../../lib/core/streaming/audience.ts";
import { Engine } from "../../../lib/engine/index.ts";
import { at, order } from "../../support/pipeline.ts";
import { orderFlow } from "../../support/streams.ts";

const MEMBER = audienceOf({ mpid: "ABCD" });

function eventsOf(commands) {
  const engine = new Engine("AAPL");
  return [{ type: "list", at: at(10) }, ...commands].flatMap((command) => engine.apply(command));
}

it("shows a member nothing of another, and the public nothing of any (4760)", () => {
  const events = eventsOf([...orderFlow(500), { type: "book", at: at(10) }]);
  const own = JSON.stringify(visibleEvents(MEMBER, events));
  expect(own).toContain('"displayQuantity":100');
  expect(own).not.toMatch(/WXYZ|é\/\d*[02468]"|"seq"|"orderId"|"displayId"/);
  const published = visibleEvents(PUBLIC, events);
  expect(new Set(published.map((event) => event.type))).toEqual(
    new Set(["listed", "status", "trade", "bands", "officialPrice"]),
  );
  expect(JSON.stringify(published)).not.toMatch(/ABCD|WXYZ|é|"seq"|"orderId"|"taker"|"openQuantity"/);
});

it("shows a member both sides of a trade with itself (4760(b)(4))", () => {
  const trade = eventsOf([order("b", "buy"), order("s", "sell")]).find((event) => event.type === "trade");
  expect(visibleEvent(MEMBER, trade)).toMatchObject({ buy: { clientOrderId: "b" }, sell: { clientOrderId: "s" } });
});

it("keeps an unknown type or field for the operator", () => {
  const unknown = { type: "novel", symbol: "AAPL", seq: 1, at: at(10), mpid: "ABCD" };
  expect([visibleEvent(MEMBER, unknown), visibleEvent(PUBLIC, unknown)]).toEqual([undefined, undefined]);
  expect(visibleEvent(audienceOf({ mpid: null }), unknown)).toMatchObject({ type: "novel", seq: 1 });
  const accepted = eventsOf([order("b", "buy")]).find((event) => event.type === "accepted");
  expect(visibleEvent(MEMBER, { ...accepted, novel: 1 })).not.toHaveProperty("novel");
});
