import { z } from "zod";
import { route } from "../../../core/http/route.ts";
import { quoteFields } from "../../../protocol/commands.ts";
import { symbolField } from "../../../protocol/fields.ts";
import { OWN_EVENTS_RESPONSES, runAsMember } from "../entry/symbol-command.ts";

export const quoteRoutes = [
  route({
    name: "enterQuote",
    summary: "Set the member's two-sided quote. A side that is left out is withdrawn",
    method: "POST",
    path: "/v1/quotes",
    access: "member",
    body: z.strictObject({ symbol: symbolField, ...quoteFields }),
    responses: OWN_EVENTS_RESPONSES,
    problems: { 404: "The symbol is not listed", 422: "The rules refuse the quote" },
    handle: (call) =>
      runAsMember(call, { ...call.body, type: "quote", mpid: call.caller.mpid, role: call.caller.role }),
  }),
];
