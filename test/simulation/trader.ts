import { awaitAnswer, submit } from "../../lib/core/queue/requests.ts";
import { venueNow } from "../../lib/core/venue/clock.ts";
import { readDepth } from "../../lib/features/market-data/read-market.ts";
import { readOrder } from "../../lib/features/orders/views/read-orders.ts";
import { LISTING } from "./workload.ts";
import { Fleet } from "./world/fleet.ts";
import { MINUTE, SECOND } from "./world/timeline.ts";

const PATIENCE_MILLIS = 300;

/** What the API does with a member's request: it stamps it, queues it, waits for the answer and reads the views. */
export function apiFleet(world) {
  return new Fleet(world, "api", (services) => (work) => work(services));
}

export async function ask(services, request) {
  const at = await venueNow(services);
  const commands = request.commands.map((command) => ({ ...command, at }));
  const receipt = await submit(services, { ...request, listing: LISTING, commands });
  const answer = await awaitAnswer(services, receipt, PATIENCE_MILLIS);
  return answer && { request, ticket: receipt.ticket, answer };
}

/** Sends a request again under the same id until it is acknowledged, or now and then gives up. */
export async function trade(world, api, request, acknowledged) {
  const { timeline, chance } = world;
  for (let pause = SECOND; ; pause = Math.min(pause * 6, 15 * MINUTE)) {
    const acknowledgement = (await api.invoke((services) => ask(services, request)))?.result;
    if (acknowledgement) {
      acknowledged.push(acknowledgement);
      if (chance.oneIn(4)) await readBack(api, acknowledgement);
      // The answer may be lost on its way, and the member then asks again.
      if (world.faults.isCalm || !chance.oneIn(12)) return;
    } else if (chance.oneIn(6)) return;
    await timeline.sleep(pause);
  }
}

/** An acknowledged order shows at once, however far the projector lags. It also leaves the process's views warm. */
async function readBack(api, { request: { symbol }, answer }) {
  const accepted = answer.events.find((event) => event.type === "accepted");
  if (!accepted) return;
  const read = await api.invoke(async (services) => {
    await readDepth(services, symbol);
    return readOrder(services, symbol, accepted.mpid, accepted.clientOrderId);
  });
  if (read && !read.result) throw new Error(`The views lack the acknowledged order ${accepted.clientOrderId}`);
}
