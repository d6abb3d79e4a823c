import type { Handler, Services } from "../core/services.ts";
import { tickWaitingSymbols } from "../core/timers/session.ts";
import { renewDocketWakeUp } from "../features/complaints/docket.ts";
import { watchAllLinks } from "../features/routing/messages.ts";
import type { Boundary } from "../runtimes/resources.ts";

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
