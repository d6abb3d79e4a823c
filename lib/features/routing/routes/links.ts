import { z } from "zod";
import { ok, type Route, route } from "../../../core/http/route.ts";
import { booleanParameter, limitParameter } from "../../../core/http/schemas/fields.ts";
import type { Command } from "../../../protocol/commands.ts";
import { flagField, venueField } from "../../../protocol/fields.ts";
import { runCommands } from "../../operations/commands/run-commands.ts";
import { readErrorAccount } from "../error-account.ts";
import { allLinks } from "../link-records.ts";
import { linkMarket, linkOrNotFound, unlinkMarket } from "./linking.ts";
import { errorAccountSchema, linkSchema, newLinkSchema, orderAwaySchema } from "./schemas.ts";
import { linkView, readOrdersAway } from "./views.ts";

const linkPath = z.strictObject({ name: venueField });
const LINK_RESPONSE = { 200: ["The link, without its key", z.object({ link: linkSchema })] } as const;
const NO_LINK = { 404: "There is no such link" };
const MATCHER_TIMEOUT = { 504: "A matcher has not answered in time" };

export const linkRoutes: Route[] = [
  route({
    name: "setLink",
    summary: "Link another market, or replace the link of that name",
    method: "POST",
    path: "/v1/admin/links",
    access: "operator",
    body: newLinkSchema,
    responses: LINK_RESPONSE,
    problems: {
      409: "Its kind or URL would change while orders are away",
      422: "A symbol is not listed",
      ...MATCHER_TIMEOUT,
    },
    handle: async (call) => ok({ link: await linkView(call.services, await linkMarket(call, call.body)) }),
  }),
  route({
    name: "listLinks",
    summary: "The linked markets, and whether each answers",
    method: "GET",
    path: "/v1/admin/links",
    access: "operator",
    responses: { 200: ["By name, without their keys", z.object({ links: z.array(linkSchema) })] },
    async handle({ services }) {
      return ok({ links: await Promise.all((await allLinks(services)).map((each) => linkView(services, each))) });
    },
  }),
  route({
    name: "setSelfHelp",
    summary: "Declare or end self-help against a linked market, in all its symbols",
    method: "POST",
    path: "/v1/admin/links/{name}/self-help",
    access: "operator",
    params: linkPath,
    body: z.strictObject({ active: flagField }),
    responses: LINK_RESPONSE,
    problems: { ...NO_LINK, ...MATCHER_TIMEOUT },
    async handle(call) {
      const found = await linkOrNotFound(call.services, call.params.name);
      const change = { type: "awayMarket", venue: found.name, selfHelp: call.body.active } as const;
      await runCommands(
        call,
        found.symbols.map((symbol): Command => ({ ...change, symbol })),
      );
      return ok({ link: await linkView(call.services, found) });
    },
  }),
  route({
    name: "removeLink",
    summary: "Remove a link and its key, and withdraw its quotes",
    method: "DELETE",
    path: "/v1/admin/links/{name}",
    access: "operator",
    params: linkPath,
    query: z.strictObject({
      force: booleanParameter.optional().describe("Give up the orders that are away there"),
    }),
    responses: { 200: ["Removed", z.object({ name: z.string() })] },
    problems: { ...NO_LINK, 409: "Orders are still away there", ...MATCHER_TIMEOUT },
    async handle(call) {
      await unlinkMarket(call, call.params.name, call.query.force ?? false);
      return ok(call.params);
    },
  }),
  route({
    name: "listOrdersAway",
    summary: "The routed shares for which a linked market owes a final answer",
    method: "GET",
    path: "/v1/admin/orders-away",
    access: "operator",
    query: z.strictObject({ limit: limitParameter.describe("For each link") }),
    responses: { 200: ["By link, symbol and age", z.object({ orders: z.array(orderAwaySchema), more: z.boolean() })] },
    handle: async ({ services, query }) => ok(await readOrdersAway(services, query.limit)),
  }),
  route({
    name: "getErrorAccount",
    summary: "Routed shares that executed after the venue gave them up (Rule 4758(d))",
    method: "GET",
    path: "/v1/admin/error-account",
    access: "operator",
    responses: { 200: ["The positions by symbol, and the fills behind them", errorAccountSchema] },
    handle: async ({ services }) => ok(await readErrorAccount(services)),
  }),
];
