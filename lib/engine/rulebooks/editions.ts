import type { Edition, Listing } from "../commands.ts";
import { orderType } from "../orders/types/order-type.ts";
import { underIts } from "../systems/its/index.ts";
import { underPilot } from "../systems/pilot/index.ts";
import { rules2003 } from "./2003.ts";
import { rules2004 } from "./2004.ts";
import { rules2006 } from "./2006.ts";
import { rules2020 } from "./2020.ts";
import { bondRules } from "./bonds.ts";
import { brutRules } from "./brut.ts";
import { eviRules } from "./evi.ts";
import type { Rulebook } from "./rulebook.ts";

export const RULEBOOKS: Readonly<Record<Edition, Rulebook>> = {
  2020: rules2020,
  2006: rules2006,
  2004: rules2004,
  2003: rules2003,
  brut: brutRules,
  bonds: bondRules,
  evi: eviRules,
};

/** A system's hooks must see every order, so none may take the fast paths. */
function withNoPlainOrders(rules: Rulebook): Rulebook {
  const types = Object.entries(rules.orderTypes).map(([name, type]) => [name, orderType({ ...type, isPlain: false })]);
  return { ...rules, orderTypes: Object.fromEntries(types) };
}

export function rulesFor(listing: Listing): Rulebook {
  const { rulebook, settings } = listing;
  const edition = underIts(underPilot(RULEBOOKS[rulebook], listing), listing);
  const rules = { ...edition, ...settings, priceBands: { ...edition.priceBands, ...settings.priceBands } };
  return rules.systems.length === 0 ? rules : withNoPlainOrders(rules);
}
