import { z } from "zod";
import { MAX_SHARES } from "../../engine/units.ts";
import { expected } from "../fields.ts";
import { systemSchemas } from "./schemas.ts";

const units = expected("a whole number of bonds from 1 to 999,999");

export const bonds = systemSchemas({
  listing: { minimumUnit: z.int(units).min(1, units).max(MAX_SHARES, units).optional() },
});
