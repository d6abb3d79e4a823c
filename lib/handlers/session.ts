import { renewDocketWakeUp } from "../complaints/docket.ts";
import { watchAllLinks } from "../router/calls.ts";
import type { Boundary } from "../venue/declaration.ts";
import type { Handler, Services } from "../venue/services.ts";
import { tickWaitingSymbols } from "../wakeups/session.ts";

export interface SessionEvent {
  readonly boundary: Boundary;
  /** A local venue has just started: no wake-up is under way, and its consumers catch up by themselves. */
  readonly isStart?: boolean;
}

export function createHandler(services: Services): Handler<SessionEvent, { ticked: number }> {
  return async ({ boundary, isStart }) => {
    const [ticked] = await Promise.all([tickWaitingSymbols(services, { isStart }), watchAllLinks(services)]);
    services.logger.debug("Ticked the symbols that wait for a timer", { boundary, ticked });
    await renewDocketWakeUp(services);
    return { ticked };
  };
}
