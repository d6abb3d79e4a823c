import { z } from "zod";
import { ok, route } from "../../../core/http/route.ts";
import { cursorParameter, limitParameter, nextCursor } from "../../../core/http/schemas/fields.ts";
import { changesAfter } from "../../../core/venue/change-log.ts";

const changeSchema = z.object({ time: z.string(), by: z.string(), action: z.string(), detail: z.looseObject({}) });

export const changeLogRoutes = [
  route({
    name: "listChanges",
    summary: "The log of changes to members, keys, listings and the clock",
    method: "GET",
    path: "/v1/admin/changes",
    access: "operator",
    query: z.strictObject({ after: cursorParameter, limit: limitParameter }),
    responses: { 200: ["Oldest first", z.object({ changes: z.array(changeSchema), next: nextCursor })] },
    handle: async ({ services, query }) => ok(await changesAfter(services, query.after, query.limit)),
  }),
];
