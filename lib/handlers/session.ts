import { renewDocketWakeUp } from "../complaints/docket.ts";
import { watchAllLinks } from "../router/calls.ts";
import type { Boundary } from "../venue/declaration.ts";
import type { Handler, Services } from "../venue/services.ts";
import { tickWaitingSymbols } from "../wakeups/session.ts";

export function createHandler(services: Services): Handler<{ boundary: Boundary }, { ticked: number }> {
  return async ({ boundary }) => {
    const [ticked] = await Promise.all([tickWaitingSymbols(services), watchAllLinks(services)]);
    services.logger.debug("Ticked the symbols that wait for a timer", { boundary, ticked });
    await renewDocketWakeUp(services);
    return { ticked };
  };
}
