import { z } from "zod";
import { Problem } from "../../../core/http/problem.ts";
import { type Call, ok, route } from "../../../core/http/route.ts";
import { eventSchema } from "../../../core/http/schemas/events.ts";
import { afterParameter, limitParameter, mpidPath, nextNumber } from "../../../core/http/schemas/fields.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import { mapConcurrently, SYMBOLS_AT_ONCE } from "../../../core/platform/concurrency.ts";
import { lastSeqOf } from "../../../core/streaming/catch-up.ts";
import { feedName } from "../../../core/streaming/channels.ts";
import { maySeeDropCopy } from "../../../core/streaming/hooks.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { symbolField } from "../../../protocol/fields.ts";
import { readEventPage } from "../../market-data/queries/read-events.ts";
import { readMemberSymbols } from "../views/member-symbols.ts";

const NOT_YOURS = "The MPID is neither the key's own nor one that it clears for";

/** Allows the same callers as the `executions` and `dropCopy` channels. */
async function requireReportAccess({
  services,
  features,
  caller,
  params: { mpid },
}: Call<Caller, { mpid: string }>): Promise<void> {
  if (caller.mpid === mpid || (await maySeeDropCopy(services, features, caller.mpid, mpid))) return;
  throw new Problem(403, "notClearingFirm", `${mpid} is neither your MPID nor one that you clear for`);
}

const feedSchema = z.object({ symbol: z.string(), last: z.int().describe("The `seq` of the last report") });

export const reportRoutes = [
  route({
    name: "listReportFeeds",
    summary: "The symbols in which a member has reports",
    method: "GET",
    path: "/v1/reports/{mpid}",
    access: "keyHolder",
    params: mpidPath,
    responses: { 200: ["By symbol", z.object({ feeds: z.array(feedSchema) })] },
    problems: { 403: NOT_YOURS },
    async handle(call) {
      const { services, params } = call;
      await requireReportAccess(call);
      const feeds = await mapConcurrently(
        await readMemberSymbols(services, params.mpid),
        SYMBOLS_AT_ONCE,
        async (symbol) => ({
          symbol,
          last: await lastSeqOf(services, symbol, feedName("executions", params.mpid)),
        }),
      );
      return ok({ feeds: feeds.filter(({ last }) => last > 0) });
    },
  }),
  route({
    name: "listReports",
    summary: "A member's reports in a symbol, numbered as on the executions channel",
    method: "GET",
    path: "/v1/reports/{mpid}/{symbol}",
    access: "keyHolder",
    params: mpidPath.extend({ symbol: symbolField }),
    query: z.strictObject({ after: afterParameter, limit: limitParameter }),
    responses: { 200: ["Oldest first", z.object({ reports: z.array(eventSchema), next: nextNumber })] },
    problems: {
      403: NOT_YOURS,
      404: "The symbol is not listed",
      503: "The journal is still being searched. Ask again",
    },
    async handle(call) {
      const { mpid, symbol } = call.params;
      await requireReportAccess(call);
      await listingOrNotFound(call.services, symbol);
      const page = await readEventPage(call, {
        symbol,
        audience: { kind: "member", mpid },
        reportsOf: mpid,
        ...call.query,
      });
      return ok({ reports: page.events, next: page.next });
    },
  }),
];
