// The URL of an order, in both directions.

import { z } from "zod";
import { malformedField } from "../../core/http/problem.ts";
import { clientOrderIdField } from "../../protocol/fields.ts";
import type { OrderName } from "./types.ts";

/** API Gateway decodes a path but not a query, so an id with these characters is safe only in the query. */
const UNSAFE_IN_PATH = /[/?#%]/;
const ID_PLACEHOLDER = "-";

export const orderIdQuery = z.strictObject({
  clientOrderId: clientOrderIdField.optional().describe("The id, with `-` in its place in the path"),
});

export function locationOf({ symbol, clientOrderId }: OrderName): string {
  const id = encodeURIComponent(clientOrderId);
  const rest = UNSAFE_IN_PATH.test(clientOrderId) ? `${ID_PLACEHOLDER}?clientOrderId=${id}` : id;
  return `/v1/orders/${encodeURIComponent(symbol)}/${rest}`;
}

export function resolveOrderName(path: OrderName, { clientOrderId }: z.infer<typeof orderIdQuery>): OrderName {
  if (clientOrderId === undefined) return path;
  if (path.clientOrderId === ID_PLACEHOLDER) return { symbol: path.symbol, clientOrderId };
  throw malformedField("clientOrderId", `in the query needs ${ID_PLACEHOLDER} in its place in the path`);
}
