import { z } from "zod";
import { fieldProblem } from "../../../core/http/problem.ts";
import { type Call, ok, route } from "../../../core/http/route.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import { dayOrToday } from "../../../core/venue/clock.ts";
import type { Caller } from "../../../core/venue/keys.ts";
import { formatDay } from "../../../engine/time.ts";
import { dateField, expected, flagField, mpidField, oneOf, symbolField } from "../../../protocol/fields.ts";
import { disclose, saveInstructions } from "../anonymity.ts";
import type { Contract } from "../contract.ts";
import { readLedger } from "../ledger/ledger.ts";
import { findTrade } from "../ledger/posting.ts";

const id = expected("a trade's id, a whole number from 1");
const tradeFields = { symbol: symbolField, tradeId: z.int(id).min(1, id) };
const RECORDED_RESPONSE = { 200: ["It is recorded, for trades of this date", z.object({ date: z.string() })] } as const;

/** Another member's trade is answered as one that does not exist. */
async function tradeOrNotFound(call: Call<Caller>, symbol: string, tradeId: number): Promise<Contract> {
  const { mpid } = call.caller;
  await listingOrNotFound(call.services, symbol);
  const trade = await readLedger(call, symbol, ({ tree }) => findTrade(tree, tradeId));
  if (trade && [null, trade.buy.account, trade.sell.account].includes(mpid)) return trade;
  const cause = `${tradeId} names no trade ${mpid === null ? "" : "of yours "}in ${symbol}`;
  throw fieldProblem(404, "unknownTrade", { field: "tradeId", cause });
}

export const anonymityRoutes = [
  route({
    name: "consentToDisclosure",
    summary: "Agree to be named to the other party of a trade, if it agrees too",
    method: "POST",
    path: "/v1/clearing/consents",
    access: "member",
    body: z.strictObject(tradeFields),
    responses: RECORDED_RESPONSE,
    problems: { 404: "The member has no such trade" },
    async handle(call) {
      const { services, body, caller } = call;
      const { day } = (await tradeOrNotFound(call, body.symbol, body.tradeId)).at;
      await disclose(services, day, { ground: "consent", ...body, mpid: caller.mpid }, caller.keyId);
      return ok({ date: formatDay(day) });
    },
  }),
  route({
    name: "setClearingInstructions",
    summary: "Choose whether reports identify the member's trades with itself",
    method: "POST",
    path: "/v1/clearing/instructions",
    access: "member",
    body: z.strictObject({ revealOwnTrades: flagField }),
    responses: { 200: ["As they now stand", z.object({ revealOwnTrades: z.boolean() })] },
    async handle({ services, body, caller }) {
      await saveInstructions(services, { mpid: caller.mpid, ...body }, caller.keyId);
      return ok(body);
    },
  }),
  route({
    name: "discloseContra",
    summary: "Name the parties of a trade to each other, or a failed member to all who traded with it on a day",
    method: "POST",
    path: "/v1/admin/clearing/disclosures",
    access: "operator",
    body: z.discriminatedUnion(
      "ground",
      [
        z.strictObject({ ground: z.literal("ceasedToAct"), mpid: mpidField, date: dateField.optional() }),
        z.strictObject({ ground: oneOf(["regulatory", "legalOrder"]), ...tradeFields }),
      ],
      expected("one of ceasedToAct, regulatory, legalOrder"),
    ),
    responses: RECORDED_RESPONSE,
    problems: { 404: "There is no such trade" },
    async handle(call) {
      const { services, body, caller } = call;
      const day =
        body.ground === "ceasedToAct"
          ? await dayOrToday(services, body.date)
          : (await tradeOrNotFound(call, body.symbol, body.tradeId)).at.day;
      await disclose(services, day, body, caller.keyId);
      return ok({ date: formatDay(day) });
    },
  }),
];
