import { because } from "../../cause.ts";
import type { Market } from "../../market.ts";
import { cancel } from "../../orders/cancellation.ts";
import { watchOrder } from "../../repricing/references.ts";
import { DOLLAR, formatPrice } from "../../units.ts";
import { groupThree } from "./group-three.ts";
import { incrementsOf } from "./groups.ts";

const RULE = "4770(a)(5)";
const STILL_SLID = because("pilotGroup", RULE, "cancelled, as it is displayed a nickel behind its rank");

/** It runs as the system closes, when the official close can no longer be corrected. */
export function leaveIfBelowDollar(market: Market): void {
  const { state, edition } = market;
  const price = state.today.officialClose;
  if (price === null || price >= DOLLAR || state.listing.pilotGroup === "control") return;
  const sentence = `moved to the control group, as its close of ${formatPrice(price)} is below $1`;
  market.announce({ type: "movedToControlGroup", price, ...because("closedBelowDollar", RULE, sentence) });
  for (const order of market.continuous.orders()) {
    const { price: rank, displayPrice = null } = order.notes.placement ?? {};
    if (displayPrice !== null && displayPrice !== rank) cancel(market, order, STILL_SLID);
  }
  state.listing = { ...state.listing, pilotGroup: "control" };
  const systems = edition.systems.filter((system) => system !== groupThree);
  market.edition = { ...edition, ...incrementsOf("control"), systems };
  market.adoptRules();
  for (const order of market.continuous.orders()) watchOrder(market, order);
}
