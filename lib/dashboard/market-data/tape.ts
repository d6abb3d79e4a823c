import { useMemo } from "preact/hooks";
import type { PublicBreak, PublicTrade, TradeView } from "../../client/index.ts";
import { type FeedReducer, useFeed } from "../feed.ts";
import { useQuery } from "../query.ts";
import { useSession } from "../session.ts";

const MAX_TRADES = 200;

const LATEST_TRADES: FeedReducer<{ trades: PublicTrade[]; broken: Set<number> }, PublicTrade | PublicBreak> = {
  initial: () => ({ trades: [], broken: new Set() }),
  apply({ trades, broken }, message) {
    if (message.type === "tradeBroken") broken.add(message.tradeId);
    else if (trades.push(message) > MAX_TRADES) trades.shift();
  },
};

/** The latest trades, oldest first. History is reloaded after each snapshot, so that no trade is missed. */
export function useTape(symbol: string): { trades: readonly TradeView[] | undefined; error: unknown } {
  const { client } = useSession();
  const feed = useFeed({ channel: "trades", symbol }, LATEST_TRADES);
  const past = useQuery(() => client.trades(symbol, { after: "latest", limit: MAX_TRADES }), [symbol, feed.snapshots]);
  const trades = useMemo(() => {
    const { trades: live, broken } = feed.state;
    if (past.value === undefined && live.length === 0) return undefined;
    const firstLive = live[0]?.tradeId ?? Number.POSITIVE_INFINITY;
    return [...(past.value?.trades ?? []).filter(({ tradeId }) => tradeId < firstLive), ...live]
      .slice(-MAX_TRADES)
      .map((trade): TradeView => (broken.has(trade.tradeId) ? { ...trade, broken: true } : trade));
  }, [feed, past.value]);
  return { trades, error: past.error };
}
