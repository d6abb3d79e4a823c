import { Problem } from "../../../core/http/problem.ts";
import type { EngineCommand } from "../../../engine/commands.ts";
import type { EngineEvent, RejectedEvent } from "../../../engine/events.ts";

export function noSuchOrder(symbol: string, clientOrderId: string): Problem {
  const message = `You have no order ${JSON.stringify(clientOrderId)} in ${symbol}`;
  return new Problem(404, "unknownOrder", message, { rule: null, message });
}

const STATUS_OF_REASON = new Map([
  ["duplicateOrderId", 409],
  ["roleNotAllowed", 403],
  ["engineError", 500],
]);

export function rejectionProblem({ reason, rule, message }: RejectedEvent, detail = message): Problem {
  return new Problem(STATUS_OF_REASON.get(reason) ?? 422, reason, detail, { rule, message });
}

export function rejectionOf(command: EngineCommand, events: readonly EngineEvent[]): RejectedEvent | undefined {
  const [first] = events;
  return first?.type === "rejected" && first.request === command.type ? first : undefined;
}
