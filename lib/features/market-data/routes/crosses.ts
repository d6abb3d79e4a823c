import { z } from "zod";
import { ok, route } from "../../../core/http/route.ts";
import { explanationSchema } from "../../../core/http/schemas/events.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import { toMarketEvent } from "../../../protocol/events.ts";
import { symbolField } from "../../../protocol/fields.ts";
import { readExplanations } from "../queries/read-market.ts";

export const crossRoutes = [
  route({
    name: "explainCrosses",
    summary: "How the symbol's last ten crosses found their prices",
    method: "GET",
    path: "/v1/admin/symbols/{symbol}/crosses",
    access: "operator",
    params: z.strictObject({ symbol: symbolField }),
    responses: { 200: ["Oldest first", z.object({ explanations: z.array(explanationSchema) })] },
    problems: { 404: "The symbol is not listed" },
    async handle({ services, params: { symbol } }) {
      await listingOrNotFound(services, symbol);
      return ok({ explanations: (await readExplanations(services, symbol)).map(toMarketEvent) });
    },
  }),
];
