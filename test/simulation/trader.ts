import { awaitAnswer, submit } from "../../lib/core/queue/requests.ts";
import { venueNow } from "../../lib/core/venue/clock.ts";
import { readDepth } from "../../lib/features/market-data/queries/read-market.ts";
import { readOrder } from "../../lib/features/orders/queries/read-orders.ts";
import { InstancePool } from "./cloud/instance-pool.ts";
import { MINUTE, SECOND } from "./cloud/timeline.ts";
import { LISTING } from "./workload.ts";

const TIMEOUT_MILLIS = 300;

/** What the API does with a member's request: it stamps it, queues it, waits for the answer and reads the views. */
export function apiPool(cloud) {
  return new InstancePool(cloud, "api", (services) => (work) => work(services));
}

export async function ask(services, request) {
  const at = await venueNow(services);
  const commands = request.commands.map((command) => ({ ...command, at }));
  const receipt = await submit(services, { ...request, listing: LISTING, commands });
  const answer = await awaitAnswer(services, receipt, TIMEOUT_MILLIS);
  return answer && { request, ticket: receipt.ticket, answer };
}

/** Sends a request again under the same id until it is acknowledged, or now and then gives up. */
export async function trade(cloud, api, request, acknowledged) {
  const { timeline, random } = cloud;
  for (let pause = SECOND; ; pause = Math.min(pause * 6, 15 * MINUTE)) {
    const acknowledgement = (await api.invoke((services) => ask(services, request)))?.result;
    if (acknowledgement) {
      acknowledged.push(acknowledgement);
      if (random.oneIn(4)) await readBack(api, acknowledgement);
      // The answer may be lost on its way, and the member then asks again.
      if (cloud.faults.isDisabled || !random.oneIn(12)) return;
    } else if (random.oneIn(6)) return;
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
