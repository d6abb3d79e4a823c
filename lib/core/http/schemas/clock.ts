import { z } from "zod";
import type { Instant } from "../../../engine/time.ts";
import { formatInstant } from "../../../protocol/eastern.ts";
import { type Clock, speedOf } from "../../venue/clock.ts";
import { timeText } from "./fields.ts";

export const clockSchema = z.object({
  kind: z.enum(["real", "manual", "scaled"]),
  speed: z.number().describe("The venue's seconds in a real second"),
  now: timeText,
});

export function clockReading(clock: Clock, now: Instant): z.infer<typeof clockSchema> {
  return { kind: clock.kind, speed: speedOf(clock), now: formatInstant(now) };
}
