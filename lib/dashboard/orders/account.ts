// Loads the orders, fills and positions that the blotter shows.

import { useEffect, useState } from "preact/hooks";
import type { ExecutionView, OrderView, Position, VenueClient } from "../../client/index.ts";
import type { MemberLogin } from "../session.ts";
import { ExecutionReports } from "./execution-reports.ts";

/** A member's latest orders and fills in one symbol, oldest first, and its positions in all. */
export interface Account {
  readonly open: readonly OrderView[];
  readonly latest: readonly OrderView[];
  readonly executions: readonly ExecutionView[];
  readonly positions: readonly Position[];
}

const PAGE_SIZE = 250;
const MIN_REFRESH_INTERVAL_MILLIS = 200;
const RETRY_MILLIS = 2_000;

/** Returns a function that reads a growing list's last two pages. Earlier pages are fetched only once. */
function lastPagesReader<Item>(
  read: (after?: string) => Promise<[Item[], next: string | null]>,
): () => Promise<Item[]> {
  let from: string | undefined;
  return async () => {
    let before: Item[] = [];
    for (let after = from; ; ) {
      const [items, next] = await read(after);
      if (next === null) return [...before, ...items];
      [before, from, after] = [items, after, next];
    }
  };
}

function accountReader(client: VenueClient, symbol: string): () => Promise<Account> {
  const orders = lastPagesReader((after) =>
    client.orders({ symbol, after, limit: PAGE_SIZE }).then((page) => [page.orders, page.next]),
  );
  const fills = lastPagesReader((after) =>
    client.executions({ symbol, after, limit: PAGE_SIZE }).then((page) => [page.executions, page.next]),
  );
  return async () => {
    const [open, latest, executions, positions] = await Promise.all([
      client.orders({ symbol, status: "open", limit: 1_000 }),
      orders(),
      fills(),
      client.positions(),
    ]);
    return { open: open.orders, latest, executions, positions };
  };
}

/** Reloads the account after each batch of execution reports, so that the numbers always come from the venue. */
export function useAccount({ client, stream }: MemberLogin, symbol: string) {
  const [reports] = useState(() => new ExecutionReports());
  const [state, setState] = useState<{ account?: Account; error?: unknown }>({});

  useEffect(() => {
    const read = accountReader(client, symbol);
    let [isStale, isReading, isStopped] = [false, false, false];
    async function refresh(): Promise<void> {
      isStale = true;
      if (isReading) return;
      isReading = true;
      while (isStale && !isStopped) {
        isStale = false;
        const result = await read().then(
          (account) => ({ account, error: undefined }),
          (error: unknown) => ({ error }),
        );
        setState((before) => ({ ...before, ...result }));
        if (result.error) isStale = true;
        await new Promise((resolve) => setTimeout(resolve, result.error ? RETRY_MILLIS : MIN_REFRESH_INTERVAL_MILLIS));
      }
      isReading = false;
    }
    const onError = (error: Error) => setState((before) => ({ ...before, error }));
    const unsubscribers = [
      stream.subscribe(
        { channel: "executions", symbol, after: 0 },
        { onMessage: (report) => reports.apply(report), onSettled: refresh, onError },
      ),
      // Fills in other symbols move the positions.
      stream.subscribe(
        { channel: "executions" },
        { onMessage: ({ type }) => ["trade", "tradeBroken", "awayFill"].includes(type) && refresh() },
      ),
      stream.onState((connection) => connection === "open" && refresh()),
    ];
    void refresh();
    return () => {
      isStopped = true;
      for (const unsubscribe of unsubscribers) unsubscribe();
    };
  }, [client, stream, symbol]);

  return { ...state, reports };
}
