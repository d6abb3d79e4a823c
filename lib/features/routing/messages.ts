import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { Services } from "../../core/services.ts";
import { allLinks } from "./link-records.ts";

const FORMAT = 1;

const legCall = z.object({ type: z.literal("leg"), symbol: z.string(), routeId: z.int() });

const turnCall = z.object({
  type: z.literal("turn"),
  link: z.string(),
  ticket: z.string(),
  /** The turn that called for this one. A first turn has none, and ends any watch that was running. */
  previous: z.object({ ticket: z.string(), lastLeg: z.string().optional() }).optional(),
  /** Those in which the market may have a quote here, though they have left the link since. */
  formerSymbols: z.array(z.string()).readonly(),
});

const callSchema = z.discriminatedUnion("type", [legCall, turnCall]).and(z.object({ format: z.literal(FORMAT) }));

/** One turn of the watch on a link. */
export type LinkPoll = z.infer<typeof turnCall>;

/** A message on the router's queue. It only says where to look, so it may come late, twice or out of order. */
export type RouterMessage = z.infer<typeof legCall> | LinkPoll;

export function sendMessage(services: Services, call: RouterMessage, delaySeconds = 0): Promise<void> {
  return services.queueOutbound(JSON.stringify({ format: FORMAT, ...call }), delaySeconds);
}

export function parseMessage(body: string): RouterMessage | undefined {
  try {
    return callSchema.parse(JSON.parse(body));
  } catch {
    return undefined;
  }
}

export function startPolling(services: Services, link: string, formerSymbols: readonly string[] = []): Promise<void> {
  return sendMessage(services, { type: "turn", link, ticket: randomUUID(), formerSymbols });
}

/** Starts each link's watch anew, which heals one that was lost. */
export async function startPollingAllLinks(services: Services): Promise<void> {
  for (const { name } of await allLinks(services)) await startPolling(services, name);
}
