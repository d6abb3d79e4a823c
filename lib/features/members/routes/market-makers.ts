import { z } from "zod";
import { Problem } from "../../../core/http/problem.ts";
import { type Call, ok, route } from "../../../core/http/route.ts";
import { listingOrNotFound, symbolRoute } from "../../../core/http/symbol-route.ts";
import type { Services } from "../../../core/services.ts";
import { venueNow } from "../../../core/venue/clock.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { formatDay } from "../../../engine/time.ts";
import { parseDay } from "../../../protocol/eastern.ts";
import { dateField, mpidField, symbolField } from "../../../protocol/fields.ts";
import { allMembers, findMember, firmOf } from "../members.ts";
import { readCompliance } from "../queries/read-compliance.ts";
import { readMarketMakers } from "../queries/read-market-makers.ts";
import { allRegistrations, symbolContextOf } from "../registration/records.ts";
import {
  complianceSchema,
  marketMakerSchema,
  operatorActionSchema,
  ownActionSchema,
  registrationSchema,
} from "../schemas.ts";
import { registrationView } from "../views.ts";
import { actOnRegistration } from "./registration-actions.ts";

const actionRouteDefaults = {
  method: "POST",
  responses: { 200: ["The registration, once the book shows the change", registrationSchema] },
  problems: {
    404: "The symbol is not listed, or there is no such member",
    422: "The rules refuse",
    504: "The matcher has not answered in time",
  },
} as const;

/** Undefined for the operator, who sees every firm. */
async function ownFirm({ services, caller: { mpid } }: Call<Caller>): Promise<string | undefined> {
  return mpid === null ? undefined : firmOf((await findMember(services, mpid)) ?? { mpid });
}

/** ECNs and Supplemental MPIDs have no quoting obligation (Rule 4613(a)(2)(K)). */
async function hasQuotingObligation(services: Services, mpid: string): Promise<boolean> {
  const member = await findMember(services, mpid);
  return member === undefined || (member.role === "marketMaker" && member.firm === undefined);
}

export const marketMakerRoutes = [
  route({
    name: "listRegistrations",
    summary: "Every market maker's registrations, or for a member its firm's",
    method: "GET",
    path: "/v1/registrations",
    access: "keyHolder",
    query: z.strictObject({ symbol: symbolField.optional(), mpid: mpidField.optional() }),
    responses: { 200: ["By symbol and MPID", z.object({ registrations: z.array(registrationSchema) })] },
    async handle(call) {
      const { services, query } = call;
      const all = await allRegistrations(services, await venueNow(services), await ownFirm(call));
      const members = new Map((await allMembers(services)).map((member) => [member.mpid, member]));
      const registrations = all.flatMap(({ symbol, mpid, registration }) => {
        const member = members.get(mpid);
        const isWanted = (query.symbol ?? symbol) === symbol && (query.mpid ?? mpid) === mpid;
        return member && isWanted ? registrationView(symbol, member, registration) : [];
      });
      return ok({ registrations });
    },
  }),
  route({
    ...actionRouteDefaults,
    name: "actOnOwnRegistration",
    summary: "As a market maker: register in a symbol, ask to withdraw, resume, terminate, or report an accident",
    path: "/v1/registrations/{symbol}",
    access: "member",
    params: z.strictObject({ symbol: symbolField }),
    body: ownActionSchema,
    handle: async (call) => ok(await actOnRegistration(call, call.caller.mpid, call.params.symbol, call.body)),
  }),
  route({
    ...actionRouteDefaults,
    name: "actOnRegistration",
    summary: "Register, excuse, mark, suspend, terminate or reinstate a market maker in a symbol",
    path: "/v1/admin/members/{mpid}/registrations/{symbol}",
    access: "operator",
    params: z.strictObject({ mpid: mpidField, symbol: symbolField }),
    body: operatorActionSchema,
    handle: async (call) => ok(await actOnRegistration(call, call.params.mpid, call.params.symbol, call.body)),
  }),
  symbolRoute({
    name: "listMarketMakers",
    summary: "The symbol's market makers, with their standing, their mark and their best prices",
    subpath: "/market-makers",
    responses: { 200: ["By MPID", z.object({ marketMakers: z.array(marketMakerSchema) })] },
    async read({ services }, { symbol }) {
      const context = await symbolContextOf(services, symbol, await venueNow(services));
      return { marketMakers: await readMarketMakers(services, context) };
    },
  }),
  route({
    name: "getCompliance",
    summary: "How a symbol's market makers met their quoting obligations on a day. A member sees its own firm",
    method: "GET",
    path: "/v1/symbols/{symbol}/compliance",
    access: "keyHolder",
    params: z.strictObject({ symbol: symbolField }),
    query: z.strictObject({ date: dateField.optional() }),
    responses: {
      200: ["By MPID", z.object({ symbol: z.string(), date: z.string(), marketMakers: z.array(complianceSchema) })],
    },
    problems: { 404: "The symbol is not listed", 503: "The journal is still being read. Ask again" },
    async handle(call) {
      const { services, query } = call;
      const { symbol } = await listingOrNotFound(services, call.params.symbol);
      const now = await venueNow(services);
      const day = parseDay(query.date ?? "") ?? now.day;
      const all = await readCompliance(services, symbol, day, now, call.deadlineEpochMillis);
      if (all === undefined) {
        const detail = "The journal is still being read. The same request goes on from where this one stopped";
        throw new Problem(503, "stillReading", detail, { headers: { "retry-after": "1" } });
      }
      const firm = await ownFirm(call);
      const visible = all.filter(({ mpid }) => (firm ?? mpid) === mpid);
      const obliged = await Promise.all(visible.map(({ mpid }) => hasQuotingObligation(services, mpid)));
      return ok({ symbol, date: formatDay(day), marketMakers: visible.filter((_, index) => obliged[index]) });
    },
  }),
];
