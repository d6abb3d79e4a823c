import { COMMON_ATTRIBUTES, MINIMUM, orderType } from "./order-type.ts";
import { supplementalOrMeloRefusal } from "./supplemental-melo-checks.ts";

export const midpointExtendedLife = orderType({
  name: "MELO",
  title: "an M-ELO order",
  rule: "4702(b)(14)",
  limit: "optional",
  attributes: [...COMMON_ATTRIBUTES, ...MINIMUM],
  joinsCrosses: false,
  restsIn: ({ notes }) => (notes.eligibleStamp === undefined ? "held" : "extendedLife"),
  refusal: supplementalOrMeloRefusal,
});

/** Rule 4702(b)(15) gives it all the terms of the one above, and the continuous book's midpoint orders besides. */
export const midpointExtendedLifePlus = orderType({
  ...midpointExtendedLife,
  name: "MELOCB",
  title: "an M-ELO+CB order",
});
