import { z } from "zod";
import { route } from "../../../core/http/route.ts";
import { symbolField } from "../../../protocol/fields.ts";
import { answerFields } from "../../../protocol/systems/supermontage.ts";
import { OWN_EVENTS_RESPONSES, runAsMember } from "../entry/symbol-command.ts";

export const deliveryRoutes = [
  route({
    name: "answerDelivery",
    summary: "Accept `quantity` shares of an order that was delivered to the member, and decline the rest",
    method: "POST",
    path: "/v1/delivery-answers",
    access: "member",
    body: z.strictObject({ symbol: symbolField, ...answerFields }),
    responses: OWN_EVENTS_RESPONSES,
    problems: { 404: "The symbol is not listed", 422: "No such delivery awaits the member, or the rules refuse" },
    handle: (call) => runAsMember(call, { ...call.body, type: "deliveryAnswer", mpid: call.caller.mpid }),
  }),
];
