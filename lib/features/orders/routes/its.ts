import { z } from "zod";
import { route } from "../../../core/http/route.ts";
import { symbolField } from "../../../protocol/fields.ts";
import { preOpeningResponseFields } from "../../../protocol/systems/its.ts";
import { OWN_EVENTS_RESPONSES, runAsMember } from "../entry/symbol-command.ts";

export const itsRoutes = [
  route({
    name: "enterPreOpeningResponse",
    summary: "Respond to another market's pre-opening message, in an ITS Security",
    method: "POST",
    path: "/v1/pre-opening-responses",
    access: "member",
    body: z.strictObject({ symbol: symbolField, ...preOpeningResponseFields }),
    responses: OWN_EVENTS_RESPONSES,
    problems: { 404: "The symbol is not listed", 422: "The rules refuse the response" },
    handle: (call) =>
      runAsMember(call, { ...call.body, type: "preOpeningResponse", mpid: call.caller.mpid, role: call.caller.role }),
  }),
];
