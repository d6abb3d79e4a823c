import { z } from "zod";
import { type AnsweredRequest, resultsOf } from "../../../core/http/dispatch.ts";
import { digestOf, REPLAYED_HEADER } from "../../../core/http/idempotency.ts";
import { malformedField, Problem } from "../../../core/http/problem.ts";
import { ok, type Reply, route } from "../../../core/http/route.ts";
import { booleanParameter, wholeNumber } from "../../../core/http/schemas/fields.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import type { OrderCommand } from "../../../engine/commands.ts";
import { checkOrThrow } from "../entry/checks.ts";
import { type CommandResult, commandResults } from "../entry/command-results.ts";
import {
  type MemberCall,
  type OrderRequest,
  queuedReply,
  sendCommands,
  toOrderRequests,
} from "../entry/member-commands.ts";
import { noSuchOrder } from "../entry/rejections.ts";
import { locationOf, orderIdQuery, resolveOrderName } from "../order-location.ts";
import { readOrder } from "../queries/read-orders.ts";
import {
  cancelSchema,
  type MemberCommand,
  newOrderSchema,
  orderPath,
  orderSchema,
  outcomeSchema,
  queuedSchema,
  replaceSchema,
} from "../schemas.ts";
import { comparableTerms } from "../views/order.ts";

const ORDER_PATH = "/v1/orders/{symbol}/{clientOrderId}";
const QUEUED = ["Queued, and not answered yet. `Location` has the order", queuedSchema] as const;
const CHANGE_RESPONSES = {
  200: ["Done, or held for the opening cross, as a `suspended` event says", outcomeSchema],
  202: QUEUED,
} as const;
const NOT_FOUND = "The member has no such order, or the symbol is not listed";
const CHANGE_PROBLEMS = {
  404: NOT_FOUND,
  422: "The rules refuse, the order has ended, or the Idempotency-Key was used for another request",
};

async function resultOf(
  call: MemberCall,
  request: OrderRequest,
  answered: readonly AnsweredRequest[],
): Promise<CommandResult | Problem> {
  const [result] = await commandResults(call.services, call.caller.mpid, [request], resultsOf(answered));
  return result as CommandResult | Problem;
}

async function enterOrder(call: MemberCall, order: MemberCommand): Promise<Reply> {
  const [given] = (await toOrderRequests(call, [order])) as [OrderRequest & { command: OrderCommand }];
  const request = await checkOrThrow(call, given);
  const { mpid, clientOrderId, at } = request.command;
  // The matcher runs each request id only once, so a retry changes nothing, even while the first attempt is still
  // queued.
  const [answered] =
    (await sendCommands(call, [request], digestOf([mpid, clientOrderId, at.day, comparableTerms(request.command)]))) ??
    [];
  const location = locationOf(order);
  if (answered === undefined) return queuedReply(call, location);
  const { repeated } = answered.answer;
  const result = await resultOf(call, request, [answered]);
  if (result instanceof Problem) throw repeated ? result.withHeaders(REPLAYED_HEADER) : result;
  const { status, ...body } = result;
  return repeated || status === 200
    ? { status: 200, body, headers: { location, ...REPLAYED_HEADER } }
    : { status, body, headers: { location } };
}

async function changeOrder(call: MemberCall, command: MemberCommand): Promise<Reply> {
  await listingOrNotFound(call.services, command.symbol);
  const [given] = (await toOrderRequests(call, [command])) as [OrderRequest];
  const request = await checkOrThrow(call, given);
  const answered = await sendCommands(call, [request]);
  if (answered === undefined) return queuedReply(call, locationOf(command));
  const result = await resultOf(call, request, answered);
  if (result instanceof Problem) throw result;
  const { status, ...body } = result;
  return { status, body };
}

export const orderRoutes = [
  route({
    name: "enterOrder",
    summary: "Enter an order",
    method: "POST",
    path: "/v1/orders",
    access: "member",
    body: newOrderSchema,
    responses: {
      201: ["Accepted", outcomeSchema],
      200: ["A retry, with the first answer", outcomeSchema],
      202: QUEUED,
    },
    problems: { 409: "The clientOrderId is in use, with other terms", 422: "The rules refuse the order" },
    idempotentByItself: true,
    handle: (call) => enterOrder(call, call.body),
  }),
  route({
    name: "getOrder",
    summary: "One of the member's orders",
    method: "GET",
    path: ORDER_PATH,
    access: "member",
    params: orderPath,
    query: orderIdQuery,
    responses: { 200: ["The latest order with this id", z.object({ order: orderSchema })] },
    problems: { 404: NOT_FOUND },
    async handle({ services, caller, params, query }) {
      const { symbol, clientOrderId } = resolveOrderName(params, query);
      await listingOrNotFound(services, symbol);
      const order = await readOrder(services, symbol, caller.mpid, clientOrderId);
      if (order === undefined) throw noSuchOrder(symbol, clientOrderId);
      return ok({ order });
    },
  }),
  route({
    name: "replaceOrder",
    summary: "Change an order's price, size or marking",
    method: "PATCH",
    path: ORDER_PATH,
    access: "member",
    params: orderPath,
    query: orderIdQuery,
    body: replaceSchema,
    responses: CHANGE_RESPONSES,
    problems: CHANGE_PROBLEMS,
    handle: (call) =>
      changeOrder(call, { type: "replace", ...resolveOrderName(call.params, call.query), ...call.body }),
  }),
  route({
    name: "tradeNow",
    summary: "Let a resting order take the orders that lock it",
    method: "POST",
    path: "/v1/trade-now",
    access: "member",
    body: orderPath,
    responses: { 200: ["Done, or ignored as nothing locks the order", outcomeSchema], 202: QUEUED },
    problems: CHANGE_PROBLEMS,
    handle: (call) => changeOrder(call, { type: "tradeNow", ...call.body }),
  }),
  route({
    name: "cancelOrder",
    summary: "Cancel an order, or `quantity` shares of it",
    method: "DELETE",
    path: ORDER_PATH,
    access: "member",
    params: orderPath,
    query: orderIdQuery.extend({
      quantity: wholeNumber(0, Number.MAX_SAFE_INTEGER).optional(),
      errorCorrection: booleanParameter.optional(),
    }),
    body: cancelSchema,
    responses: CHANGE_RESPONSES,
    problems: CHANGE_PROBLEMS,
    async handle(call) {
      const duplicateField = Object.keys(call.body).find((field) => field in call.query);
      if (duplicateField !== undefined)
        throw malformedField(duplicateField, "is given both in the query and in the body");
      return changeOrder(call, {
        type: "cancel",
        ...call.query,
        ...call.body,
        ...resolveOrderName(call.params, call.query),
      });
    },
  }),
];
