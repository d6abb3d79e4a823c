import { z } from "zod";
import { route } from "../../../core/http/route.ts";
import { ipoFields } from "../../../protocol/commands.ts";
import { symbolField } from "../../../protocol/fields.ts";
import { OWN_EVENTS_RESPONSES, runAsMember } from "../entry/symbol-command.ts";

const params = z.strictObject({ symbol: symbolField });

export const ipoRoutes = [
  route({
    name: "actOnOffering",
    summary: "As its underwriter: see an IPO's expected price, approve its launch, or postpone it",
    method: "POST",
    path: "/v1/symbols/{symbol}/ipo",
    access: "member",
    params,
    body: z.strictObject(ipoFields),
    responses: OWN_EVENTS_RESPONSES,
    problems: { 404: "The symbol is not listed", 422: "The offering cannot be launched now" },
    handle: (call) => runAsMember(call, { type: "ipo", ...call.params, ...call.body, mpid: call.caller.mpid }),
  }),
];
