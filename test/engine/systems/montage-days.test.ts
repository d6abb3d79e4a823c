import { expect, it } from "vitest";
import { DisplayedBook } from "../../../lib/engine/book/displayed-book.ts";
import { Engine } from "../../../lib/engine/engine.ts";
import { montageSide } from "../../../lib/engine/systems/montage/display.ts";
import { systemDays } from "../support/flow.ts";
import { throughJson } from "../support/market.ts";
import * as system from "../support/systems/montage.ts";

it.each(system.listings)("shows what the displayed events add up to, and survives a restore, under %o", (listing) => {
  const [steady, book] = [new Engine("ABCD"), new DisplayedBook()];
  let restored = new Engine("ABCD");
  let [terms, quotesShown] = [null, 0];
  for (const command of systemDays(system, listing, 1, 300).flatMap((each) => [
    each,
    { type: "montage", at: each.at },
  ])) {
    restored = Engine.restore(throughJson(restored.save()));
    const events = steady.apply(command);
    expect(JSON.stringify(restored.apply(command))).toBe(JSON.stringify(events));
    for (const event of events) {
      book.apply(event);
      if (event.type === "listed") terms = event;
      if (event.type !== "quotationMontage") continue;
      expect([event.bids, event.asks]).toEqual(["buy", "sell"].map((side) => montageSide(book.pieces(side), terms)));
      quotesShown += event.bids.quotes.length;
    }
  }
  expect(quotesShown).toBeGreaterThan(100);
});
