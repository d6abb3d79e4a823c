// Query parameters that other features share with market data.

import { z } from "zod";
import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { Day } from "../../engine/time.ts";
import { parseDay } from "../../protocol/eastern.ts";

/** The day that a `date` parameter names, or else today by the venue's clock. */
export async function dayOrToday(services: Services, date = ""): Promise<Day> {
  return parseDay(date) ?? (await venueNow(services)).day;
}

/** The `next` of a list that is paged by a number. */
export const nextNumber = z.int().nullable().describe("The `after` of the next page, or null after the last");
