import { z } from "zod";
import { timeText } from "../../../core/http/schemas/fields.ts";
import { symbolRoute } from "../../../core/http/symbol-route.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import { toListing } from "../../../core/venue/listings.ts";
import { ORDER_TYPES, PEGS, ROUTES, TIMES_IN_FORCE } from "../../../engine/commands.ts";
import { readEngineState } from "../../market-data/queries/read-engine-state.ts";
import { orderTypesIn } from "../queries/order-types.ts";

const hoursSchema = z.object({
  systemOpen: timeText,
  marketOpen: timeText,
  marketClose: timeText,
  systemClose: timeText,
});

const orderTypeSchema = z.object({
  name: z.enum(ORDER_TYPES),
  title: z.string(),
  rule: z.string(),
  price: z.enum(["required", "optional", "none"]),
  attributes: z.array(z.string()),
  pegs: z.array(z.enum(PEGS)),
  routes: z.array(z.object({ name: z.enum(ROUTES), rule: z.string(), attributes: z.array(z.string()) })),
  timesInForce: z.array(z.enum(TIMES_IN_FORCE)),
  refusal: z.string().nullable().describe("Why it cannot be entered now"),
});

export const orderTypeRoutes = [
  symbolRoute({
    name: "listOrderTypes",
    summary: "Today's hours, and what the caller's role may enter now",
    subpath: "/order-types",
    responses: {
      200: [
        "`hours` is null on a closed day. Without a key the role is `orderEntry`, and for the operator it is `marketMaker`. An order can still be refused for its price, size or mix of attributes",
        z.object({ hours: hoursSchema.nullable(), orderTypes: z.array(orderTypeSchema) }),
      ],
    },
    async read({ services, caller }, listing) {
      const state = await readEngineState(services, listing.symbol, toListing(listing), await venueNow(services));
      return orderTypesIn(state, caller?.role === "operator" ? "marketMaker" : (caller?.role ?? "orderEntry"));
    },
  }),
];
