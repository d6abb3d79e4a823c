import { z } from "zod";
import { PILOT_GROUPS } from "../../engine/systems/pilot/types.ts";
import { expected, flagField } from "../fields.ts";
import { systemSchemas } from "./schemas.ts";

export const pilot = systemSchemas({
  listing: { pilotGroup: z.literal(PILOT_GROUPS, expected('1, 2, 3 or "control"')).optional() },
  attributes: { tradeAtIso: flagField.optional() },
  events: {
    movedToControlGroup: { price: z.string(), reason: z.string(), rule: z.string().nullable(), message: z.string() },
  },
  forPublic: { movedToControlGroup: ["price", "reason", "rule", "message"] },
});
