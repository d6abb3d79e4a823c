import { Engine } from "../../lib/engine/index.ts";
import { symbolOf } from "./cloud/queue.ts";
import { isPoison } from "./workload.ts";

const ENGINE_ERROR = {
  reason: "engineError",
  rule: null,
  message: "The exchange failed on this request, which has changed nothing.",
};

/**
 * The expected results: one engine runs the symbol's messages in the order in which the queue accepted them, and each
 * request once. It uses neither the matcher nor the journal.
 */
export function referenceRun(symbol, accepted) {
  const engine = new Engine(symbol);
  const messages = accepted.filter((message) => symbolOf(message) === symbol).map(({ body }) => JSON.parse(body));
  const events = [];
  /** By a request's key: for each part, each command's own events. */
  const results = new Map();
  const tickets = [];
  const recordEvents = (newEvents) => {
    events.push(...newEvents);
    return newEvents;
  };
  for (const { ticket, request, listing, commands } of messages) {
    const parts = results.get(request?.key) ?? [];
    if (request && parts[request.part]) continue;
    const own = commands.map((command) => {
      if (!engine.listed) recordEvents(engine.apply({ ...listing, type: "list", at: command.at }));
      recordEvents(engine.apply({ type: "tick", at: command.at }));
      return recordEvents(isPoison(command) ? engine.refuse(command, ENGINE_ERROR) : engine.apply(command));
    });
    if (!request) continue;
    parts[request.part] = own;
    results.set(request.key, parts);
    tickets.push(ticket);
  }
  const keys = new Map(messages.map(({ ticket, request }) => [ticket, request?.key]));
  return { symbol, engine, events, tickets, resultsOf: (ticket) => results.get(keys.get(ticket)).flat() };
}
