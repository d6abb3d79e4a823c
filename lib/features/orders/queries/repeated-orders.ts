import type { SymbolCommand } from "../../../core/http/dispatch.ts";
import type { Services } from "../../../core/services.ts";
import { isOrderIdTaken } from "../views/order.ts";
import { readEnteredOrders } from "./read-orders.ts";

/**
 * Those of a member's commands that are orders whose ids are taken. A check that would refuse such an order lets it
 * through instead, because the matcher enters nothing and gives a retry its first answer.
 */
export async function findRepeatedOrders(
  services: Services,
  mpid: string,
  commands: readonly SymbolCommand[],
): Promise<Set<SymbolCommand>> {
  const repeated = new Set<SymbolCommand>();
  const orders = commands.flatMap((request) =>
    request.command.type === "order" ? { request, ...request.command } : [],
  );
  for (const symbol of new Set(orders.map(({ request }) => request.symbol))) {
    const inSymbol = orders.filter(({ request }) => request.symbol === symbol);
    const ids = new Set(inSymbol.map(({ clientOrderId }) => clientOrderId));
    const entered = await readEnteredOrders(services, symbol, mpid, [...ids]);
    for (const { request, clientOrderId, at } of inSymbol) {
      if (isOrderIdTaken(entered.get(clientOrderId)?.order, at.day)) repeated.add(request);
    }
  }
  return repeated;
}
