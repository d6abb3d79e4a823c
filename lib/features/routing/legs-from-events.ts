import { mapConcurrently } from "../../core/platform/concurrency.ts";
import type { Services } from "../../core/services.ts";
import type { EngineEvent } from "../../engine/events.ts";
import { recordErrorFill } from "./error-account.ts";
import { changeLeg, openLeg } from "./legs.ts";
import { sendRouterMessage } from "./messages.ts";

const LEGS_AT_ONCE = 8;

function concernsRouter(event: EngineEvent): boolean {
  return event.type === "routed" ? event.linked : event.type === "recalled" || event.type === "errorPosition";
}

/**
 * Stores the legs, recalls and error fills in a symbol's events, and then sends the router a message for each leg. It
 * is idempotent. Recalls are stored before any message, so an order that is already recalled is never sent.
 */
export async function openLegsFromEvents(
  services: Services,
  symbol: string,
  all: readonly EngineEvent[],
): Promise<void> {
  const events = all.filter(concernsRouter);
  if (events.length === 0) return;
  const routed = events.filter((event) => event.type === "routed");
  const recalled = events.filter((event) => event.type === "recalled");
  await mapConcurrently(routed, LEGS_AT_ONCE, (event) => openLeg(services, event));
  await mapConcurrently(recalled, LEGS_AT_ONCE, (event) =>
    changeLeg(services, event, (leg) => (leg.isRecalled ? undefined : { isRecalled: true })),
  );
  for (const event of events) if (event.type === "errorPosition") await recordErrorFill(services, event);

  const routeIds = [...new Set([...routed, ...recalled].map(({ routeId }) => routeId))];
  try {
    await mapConcurrently(routeIds, LEGS_AT_ONCE, (routeId) =>
      sendRouterMessage(services, { type: "leg", symbol, routeId }),
    );
  } catch (error) {
    // The link's next poll finds the legs, so the feeds need not wait for a retry.
    services.logger.error("The router could not be called", { symbol, error });
    services.count("RouterErrors");
  }
}
