// Loads a symbol's imbalance indicators and crosses.

import { useMemo } from "preact/hooks";
import type { ChannelMessages, MarketRow } from "../../client/index.ts";
import { useVenueDate } from "../clock.ts";
import { keepLatest, useFeed } from "../feed.ts";
import { wallSeconds } from "../format.ts";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";

export type AuctionMessage = ChannelMessages["imbalance"];
export type Indicator = Extract<AuctionMessage, { type: "imbalance" }>;
export type Cross = Extract<AuctionMessage, { type: "cross" }>;

const LATEST_MESSAGES = keepLatest<AuctionMessage>(2_000);

/** Whether the indicator's cross is still to come. It goes by phase, as a cross that pairs nothing sends no message. */
export function isCrossPending(
  { kind, time }: Indicator,
  { phase, halted }: Pick<MarketRow, "phase" | "halted">,
  date: string | undefined,
): boolean {
  if (time.slice(0, 10) !== date) return false;
  if (kind === "open") return phase === "preMarket" || phase === "entryOnly";
  return kind === "close" ? phase === "marketHours" : halted;
}

/** Today's indicators and crosses, oldest first. Undefined while loading. */
export function useAuctionMessages(symbol: string): {
  messages: readonly AuctionMessage[] | undefined;
  error: unknown;
} {
  const { client } = useSession();
  const date = useVenueDate();
  const feed = useFeed({ channel: "imbalance", symbol }, LATEST_MESSAGES);
  const past = useQuery(() => client.imbalances(symbol), [symbol, date, feed.snapshots]);
  const messages = useMemo(() => {
    if (past.value === undefined && feed.state.length === 0) return undefined;
    const all = [...(past.value?.imbalances ?? []), ...(past.value?.crosses ?? []), ...feed.state];
    const unique = new Map(all.map((message) => [`${message.type} ${message.kind} ${message.time}`, message]));
    return [...unique.values()].filter(({ time }) => time.slice(0, 10) === date).sort(inTimeOrder);
  }, [feed, past.value, date]);
  return { messages, error: past.error };
}

/** A cross follows the indicator of the same instant. */
function inTimeOrder(a: AuctionMessage, b: AuctionMessage): number {
  return wallSeconds(a.time) - wallSeconds(b.time) || Number(a.type === "cross") - Number(b.type === "cross");
}

/** The latest auction: its indicators, and its cross if that has run. */
export function latestAuction(messages: readonly AuctionMessage[]): { indicators: Indicator[]; cross: Cross | null } {
  const last = messages.at(-1);
  const cross = last?.type === "cross" ? last : null;
  const before = cross ? messages.slice(0, -1) : messages;
  const start = before.findLastIndex(({ type, kind }) => type === "cross" || kind !== last?.kind) + 1;
  return { indicators: before.slice(start).filter((message) => message.type === "imbalance"), cross };
}
