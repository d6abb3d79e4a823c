import { z } from "zod";
import { ok, route } from "../../../core/http/route.ts";
import { explanationSchema } from "../../../core/http/schemas/events.ts";
import { ipoFields } from "../../../protocol/commands.ts";
import { toMarketEvent } from "../../../protocol/events.ts";
import { symbolField } from "../../../protocol/fields.ts";
import { readExplanations } from "../../market-data/read-market.ts";
import { listingOrNotFound } from "../member-commands.ts";
import { OWN_EVENTS_ANSWERS, runAsMember } from "../symbol-command.ts";

const params = z.strictObject({ symbol: symbolField });

export const crossRoutes = [
  route({
    name: "actOnOffering",
    summary: "As its underwriter: see an IPO's expected price, approve its launch, or postpone it",
    method: "POST",
    path: "/v1/symbols/{symbol}/ipo",
    access: "member",
    params,
    body: z.strictObject(ipoFields),
    answers: OWN_EVENTS_ANSWERS,
    problems: { 404: "The symbol is not listed", 422: "The offering cannot be launched now" },
    handle: (call) => runAsMember(call, { type: "ipo", ...call.params, ...call.body, mpid: call.caller.mpid }),
  }),
  route({
    name: "explainCrosses",
    summary: "How the symbol's last ten crosses found their prices",
    method: "GET",
    path: "/v1/admin/symbols/{symbol}/crosses",
    access: "operator",
    params,
    answers: { 200: ["Oldest first", z.object({ explanations: z.array(explanationSchema) })] },
    problems: { 404: "The symbol is not listed" },
    async handle({ services, params: { symbol } }) {
      await listingOrNotFound(services, symbol);
      return ok({ explanations: (await readExplanations(services, symbol)).map(toMarketEvent) });
    },
  }),
];
