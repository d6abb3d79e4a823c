import { submit } from "../../core/queue/requests.ts";
import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { RouteReportCommand } from "../../engine/commands.ts";
import { isImmediate } from "../../engine/routing/route-state.ts";
import { changeLeg, closeLeg, type TrackedLeg } from "./legs.ts";
import type { OrderProgress } from "./markets/other-market.ts";

export const UNEXECUTED: OrderProgress = { fills: [], done: true };

/**
 * Reports new fills to the engine, and only then records that on the leg. Each report carries the cumulative total, so
 * repeating it after a crash between the two steps changes nothing.
 */
export async function reportProgress(
  services: Services,
  leg: TrackedLeg,
  { fills, done }: OrderProgress,
): Promise<void> {
  const { routed } = leg;
  const acknowledges = leg.executed === undefined && !isImmediate(routed);
  if (fills.length === 0 && !done && !acknowledges) return;

  const base = { type: "routeReport", at: await venueNow(services), routeId: routed.routeId } as const;
  let executed = leg.executed ?? 0;
  const commands = fills.map(({ price, quantity }): RouteReportCommand => {
    executed += quantity;
    return { ...base, executed, price };
  });
  commands.push({ ...(commands.pop() ?? { ...base, executed }), done });
  await submit(services, { symbol: routed.symbol, commands });

  await changeLeg(services, routed, (current) => ({
    executed: Math.max(executed, current.executed ?? 0),
    ...(done && { isEnded: true }),
  }));
  if (done) await closeLeg(services, leg);
}
