import { submit } from "../../core/queue/requests.ts";
import type { Services } from "../../core/services.ts";
import { venueNow } from "../../core/venue/clock.ts";
import type { RouteReportCommand } from "../../engine/commands.ts";
import { isImmediate } from "../../engine/routing/route-state.ts";
import { changeLeg, closeLeg, type Leg } from "./legs.ts";
import type { Progress } from "./markets/other-market.ts";

export const UNEXECUTED: Progress = { fills: [], done: true };

/**
 * Tells the engine what is new, and only then notes that it was told. Each report gives the total so far, so after a
 * crash between the two the same reports change nothing.
 */
export async function report(services: Services, leg: Leg, { fills, done }: Progress): Promise<void> {
  const { routed } = leg;
  const acknowledges = leg.executed === undefined && !isImmediate(routed);
  if (fills.length === 0 && !done && !acknowledges) return;

  const named = { type: "routeReport", at: await venueNow(services), routeId: routed.routeId } as const;
  let executed = leg.executed ?? 0;
  const commands = fills.map(({ price, quantity }): RouteReportCommand => {
    executed += quantity;
    return { ...named, executed, price };
  });
  commands.push({ ...(commands.pop() ?? { ...named, executed }), done });
  await submit(services, { symbol: routed.symbol, commands });

  await changeLeg(services, routed, (now) => ({
    executed: Math.max(executed, now.executed ?? 0),
    ...(done && { isEnded: true }),
  }));
  if (done) await closeLeg(services, leg);
}
