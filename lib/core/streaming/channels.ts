import type { EngineEvent } from "../../engine/events.ts";

export const PUBLIC_CHANNELS = ["level1", "depth", "orders", "montage", "trades", "imbalance", "status"] as const;
const PRIVATE_CHANNELS = ["executions", "dropCopy"] as const;
export const CHANNEL_NAMES = [...PUBLIC_CHANNELS, ...PRIVATE_CHANNELS] as const;

export type PublicChannel = (typeof PUBLIC_CHANNELS)[number];
export type ChannelName = (typeof CHANNEL_NAMES)[number];

/** The channel that forwards each type of event. The other public channels are derived from the displayed book. */
export const CHANNEL_OF_EVENT: { readonly [Type in EngineEvent["type"]]?: PublicChannel } = {
  trade: "trades",
  tradeBroken: "trades",
  imbalance: "imbalance",
  cross: "imbalance",
  listed: "status",
  status: "status",
  bands: "status",
  limitState: "status",
  shortSaleTest: "status",
  circuitBreaker: "status",
  officialPrice: "status",
  auxiliary: "status",
  contingency: "status",
  corporateAction: "status",
  closure: "status",
  movedToControlGroup: "status",
};

export function isPrivate(channel: ChannelName): boolean {
  return PRIVATE_CHANNELS.some((name) => name === channel);
}

/** Names a feed within a symbol. A private channel has one for each member. */
export function feedName(channel: ChannelName, mpid?: string): string {
  return mpid === undefined ? channel : `${channel}/${mpid}`;
}

/** The fields that identify the feed in each of its frames. */
export function headerOf(symbol: string, feed: string): object {
  const [channel, mpid] = feed.split("/");
  return { channel, symbol, mpid };
}

/** The feed whose messages and numbers this one carries: a drop copy has those of the member's own reports. */
export function sourceOf(feed: string): string {
  return feed.replace(/^dropCopy\//, "executions/");
}
