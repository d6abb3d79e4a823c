import { z } from "zod";
import type { Services } from "../../core/services.ts";

const FORMAT = 1;

const legMessageSchema = z.object({ type: z.literal("leg"), symbol: z.string(), routeId: z.int() });

const pollMessageSchema = z.object({
  type: z.literal("turn"),
  link: z.string(),
  ticket: z.string(),
  /** The poll that queued this one. A first poll has none, and replaces any chain of polls that was running. */
  previous: z.object({ ticket: z.string(), lastLeg: z.string().optional() }).optional(),
  /** The symbols in which the market may still have a quote here, even if they have since left the link. */
  formerSymbols: z.array(z.string()).readonly(),
});

const messageSchema = z
  .discriminatedUnion("type", [legMessageSchema, pollMessageSchema])
  .and(z.object({ format: z.literal(FORMAT) }));

/** One poll of a link. Its `type` on the queue is `turn`, and `ticket` is its unique id. */
export type LinkPoll = z.infer<typeof pollMessageSchema>;

/** A message on the router's queue. It only names a leg or a link, so it may come late, twice or out of order. */
export type RouterMessage = z.infer<typeof legMessageSchema> | LinkPoll;

export function sendRouterMessage(services: Services, message: RouterMessage, delaySeconds = 0): Promise<void> {
  return services.queueOutbound(JSON.stringify({ format: FORMAT, ...message }), delaySeconds);
}

export function parseRouterMessage(body: string): RouterMessage | undefined {
  try {
    return messageSchema.parse(JSON.parse(body));
  } catch {
    return undefined;
  }
}
