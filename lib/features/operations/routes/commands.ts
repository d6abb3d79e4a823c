import { z } from "zod";
import { EventReporter, reportFields, reportQuery } from "../../../core/http/event-report.ts";
import { ok, route } from "../../../core/http/route.ts";
import { MAX_OPERATOR_COMMANDS } from "../../../core/venue/limits.ts";
import { commandSchema } from "../../../protocol/commands.ts";
import { runCommands } from "../commands/run-commands.ts";

export const commandRoutes = [
  route({
    name: "runCommands",
    summary: "Run any commands, for any symbols and members",
    method: "POST",
    path: "/v1/admin/commands",
    access: "operator",
    query: reportQuery,
    body: z.strictObject({ commands: z.array(commandSchema).max(MAX_OPERATOR_COMMANDS) }),
    maxCommands: MAX_OPERATOR_COMMANDS,
    responses: {
      200: [
        "What came of them. One that the rules refuse is a `rejected` event. An `index` value reaches the symbols only when it trips a new level",
        z.object(reportFields),
      ],
    },
    problems: { 504: "A matcher has not answered in time" },
    handle: async (call) =>
      ok(new EventReporter(call.query.events).add(await runCommands(call, call.body.commands)).report()),
  }),
];
