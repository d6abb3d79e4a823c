import { z } from "zod";
import { Problem } from "../../../core/http/problem.ts";
import { type Call, ok, route } from "../../../core/http/route.ts";
import { eventSchema } from "../../../core/http/schemas/events.ts";
import { limitParameter, nextCursor, timeText, wholeNumber } from "../../../core/http/schemas/fields.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import { mayHaveJournal } from "../../../core/journal/may-have-journal.ts";
import { allListings } from "../../../core/venue/listings.ts";
import { parseOptionalDay } from "../../../protocol/eastern.ts";
import { dateField, expected, mpidField, oneOf, symbolField } from "../../../protocol/fields.ts";
import { ALERT_KINDS, type AlertView, alertView, alertWithEvents } from "../alert.ts";
import { readFirms, SymbolAlerts } from "../read-alerts.ts";
import { SEARCHING, searchDeadlineCheck, stillSearching } from "./search.ts";

const alertSchema = z
  .object({
    symbol: z.string(),
    alertId: z.int().describe("Counts from 1 in each symbol"),
    time: timeText,
    kind: z.enum(ALERT_KINDS),
    rule: z.string().nullable(),
    mpids: z.array(z.string()).describe("Whose conduct it is. Empty for price and volume"),
    firm: z.string().nullable(),
    occurrence: z.int().describe("Counts the day's alerts of this kind, for this party and symbol"),
    frequent: z.boolean(),
    summary: z.string(),
  })
  .meta({ id: "Alert" });

const nextOfPage = expected("the `next` of the page before");
const alertsQuery = z.strictObject({
  symbol: symbolField.optional(),
  date: dateField.optional(),
  kind: oneOf(ALERT_KINDS).optional(),
  mpid: mpidField.optional(),
  after: z
    .string(nextOfPage)
    .regex(/^\d{1,15}:.{1,32}$/, nextOfPage)
    .optional(),
  limit: limitParameter,
});

/** A page's `next` is the last `alertId` that it examined, a colon, and that alert's symbol. */
async function alertPage(
  call: Call,
  { symbol: only, date, kind, mpid, after = "0:", limit }: z.infer<typeof alertsQuery>,
): Promise<{ alerts: AlertView[]; next: string | null }> {
  const { services } = call;
  const hasTime = searchDeadlineCheck(call);
  const [lastId, lastSymbol] = [Number.parseInt(after, 10), after.slice(after.indexOf(":") + 1)];
  const listings = only === undefined ? await allListings(services) : [await listingOrNotFound(services, only)];
  const symbols = listings
    .map(({ symbol }) => symbol)
    .filter((name) => name >= lastSymbol && mayHaveJournal(services, name));
  const firms = await readFirms(services);
  const alerts: AlertView[] = [];
  for (const [index, symbol] of symbols.sort().entries()) {
    let lastExamined = symbol === lastSymbol ? lastId : 0;
    const ofSymbol = new SymbolAlerts(services, symbol, firms);
    const isLate = index > 0 && !hasTime();
    if (isLate || !(await ofSymbol.catchUp(hasTime))) return { alerts, next: `${lastExamined}:${symbol}` };
    for await (const alert of ofSymbol.after(lastExamined, parseOptionalDay(date))) {
      if (alerts.length === limit) return { alerts, next: `${lastExamined}:${symbol}` };
      const isWanted = (kind ?? alert.kind) === alert.kind && (mpid === undefined || alert.mpids.includes(mpid));
      if (isWanted) alerts.push(alertView(alert));
      lastExamined = alert.alertId;
      if (!hasTime()) return { alerts, next: `${lastExamined}:${symbol}` };
    }
  }
  return { alerts, next: null };
}

export const alertRoutes = [
  route({
    name: "listAlerts",
    summary: "MarketWatch's alerts: disruptive quoting, trades with oneself, and unusual price and volume",
    method: "GET",
    path: "/v1/admin/alerts",
    access: "operator",
    query: alertsQuery,
    responses: {
      200: [
        "By symbol, and then oldest first. A page may be short or empty, and still have a `next`",
        z.object({ alerts: z.array(alertSchema), next: nextCursor }),
      ],
    },
    problems: { 404: "The symbol is not listed" },
    handle: async (call) => ok(await alertPage(call, call.query)),
  }),
  route({
    name: "getAlert",
    summary: "One alert, with the events that show it",
    method: "GET",
    path: "/v1/admin/alerts/{symbol}/{alertId}",
    access: "operator",
    params: z.strictObject({ symbol: symbolField, alertId: wholeNumber(1, Number.MAX_SAFE_INTEGER) }),
    responses: { 200: ["Its events are oldest first", alertSchema.extend({ events: z.array(eventSchema) })] },
    problems: { 404: "There is no such alert, or the symbol is not listed", 503: SEARCHING },
    async handle(call) {
      const { symbol, alertId } = call.params;
      await listingOrNotFound(call.services, symbol);
      const alerts = new SymbolAlerts(call.services, symbol, await readFirms(call.services));
      const stored = await alerts.find(alertId);
      const isComplete = stored !== undefined || (await alerts.catchUp(searchDeadlineCheck(call)));
      const alert = stored ?? (await alerts.find(alertId));
      if (alert !== undefined) return ok(alertWithEvents(alert));
      throw isComplete ? new Problem(404, "unknownAlert", `${symbol} has no alert ${alertId}`) : stillSearching();
    },
  }),
];
