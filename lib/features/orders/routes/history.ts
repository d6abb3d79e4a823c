import { z } from "zod";
import { ok, route } from "../../../core/http/route.ts";
import { brokenFlag, tradeFields } from "../../../core/http/schemas/events.ts";
import { cursorParameter, limitParameter, nextCursor, timeText } from "../../../core/http/schemas/fields.ts";
import { listingOrNotFound } from "../../../core/http/symbol-route.ts";
import { SIDES } from "../../../engine/commands.ts";
import { oneOf, symbolField } from "../../../protocol/fields.ts";
import { readExecutions } from "../queries/read-executions.ts";
import { readOrders } from "../queries/read-orders.ts";
import { readPositions } from "../queries/read-positions.ts";
import { orderSchema } from "../schemas.ts";
import { ORDER_STATUSES } from "../views/order.ts";

const pageQuery = z.strictObject({ symbol: symbolField.optional(), after: cursorParameter, limit: limitParameter });
const IN_ORDER = "By symbol, and then oldest first";

const executionSchema = z
  .object({
    symbol: z.string(),
    time: timeText,
    ...tradeFields,
    broken: brokenFlag,
    clientOrderId: z.string(),
    side: z.enum(SIDES),
    openQuantity: z.int(),
    liquidity: z.enum(["added", "removed"]).nullable().describe("Null in a cross"),
  })
  .meta({ id: "Execution" });

const positionSchema = z
  .object({
    symbol: z.string(),
    shares: z.int(),
    bought: z.int(),
    sold: z.int(),
    cash: z.string().describe("Dollars received less dollars paid"),
  })
  .meta({ id: "Position" });

export const historyRoutes = [
  route({
    name: "listPositions",
    summary: "The member's position in each symbol, including routed fills",
    method: "GET",
    path: "/v1/positions",
    access: "member",
    responses: { 200: ["By symbol", z.object({ positions: z.array(positionSchema) })] },
    handle: async ({ services, caller }) => ok({ positions: await readPositions(services, caller.mpid) }),
  }),
  route({
    name: "listOrders",
    summary: "The member's orders",
    method: "GET",
    path: "/v1/orders",
    access: "member",
    query: pageQuery.extend({ status: oneOf(ORDER_STATUSES).optional().describe("`open` takes in the partly filled") }),
    responses: { 200: [IN_ORDER, z.object({ orders: z.array(orderSchema), next: nextCursor })] },
    problems: { 404: "The symbol is not listed" },
    async handle({ services, caller, query }) {
      if (query.symbol !== undefined) await listingOrNotFound(services, query.symbol);
      const { items, next } = await readOrders(services, { ...query, mpid: caller.mpid });
      return ok({ orders: items, next });
    },
  }),
  route({
    name: "listExecutions",
    summary: "The member's executions",
    method: "GET",
    path: "/v1/executions",
    access: "member",
    query: pageQuery,
    responses: { 200: [IN_ORDER, z.object({ executions: z.array(executionSchema), next: nextCursor })] },
    problems: { 404: "The symbol is not listed" },
    async handle({ services, caller, query }) {
      if (query.symbol !== undefined) await listingOrNotFound(services, query.symbol);
      const { items, next } = await readExecutions(services, { ...query, mpid: caller.mpid });
      return ok({ executions: items, next });
    },
  }),
];
