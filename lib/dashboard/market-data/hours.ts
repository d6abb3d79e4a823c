import type { OrderTypesNow } from "../../client/index.ts";
import { useVenueDate } from "../clock.ts";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";

export type Hours = NonNullable<OrderTypesNow["hours"]>;

/** An operator may close the market early. */
const REFRESH_MILLIS = 60_000;

/** A symbol's hours today. Null on a closed day, and undefined until they are known. */
export function useHours(symbol: string | undefined): Hours | null | undefined {
  const { client } = useSession();
  const load = async () => (symbol === undefined ? undefined : (await client.orderTypes(symbol)).hours);
  return useQuery(load, [symbol, useVenueDate()], REFRESH_MILLIS).value;
}
