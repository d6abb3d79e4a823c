import { useState } from "preact/hooks";
import type { ClearedTrade } from "../../features/clearing/types.ts";
import { useAction } from "../action.ts";
import { Panel } from "../components/panel.tsx";
import { ErrorMessage, LoadingOrError } from "../components/placeholders.tsx";
import { type Column, Table } from "../components/table.tsx";
import { formatShares, formatTime, humanize, NO_VALUE } from "../format.ts";
import { useQuery } from "../query.ts";
import { formatExactMoney, liquidityTitle, REFRESH_MILLIS, type ReportProps } from "./reports.tsx";

const COLUMNS: readonly Column<ClearedTrade>[] = [
  { title: "Symbol", cell: ({ symbol }) => symbol },
  { title: "Time", cell: ({ time }) => formatTime(time) },
  { title: "Trade", class: "wide-only", cell: ({ tradeId, venue }) => tradeId ?? venue },
  { title: "Account", cell: ({ account }) => account },
  { title: "Side", cell: ({ side }) => <span class={side === "buy" ? "up" : "down"}>{humanize(side)}</span> },
  { title: "Shares", class: "numeric", cell: ({ quantity }) => formatShares(quantity) },
  { title: "Price", class: "numeric", cell: ({ price }) => price },
  {
    title: "Liquidity",
    class: "wide-only",
    cell: ({ liquidity }) => (liquidity ? liquidityTitle(liquidity) : NO_VALUE),
  },
  { title: "Fee", class: "numeric", cell: ({ fee }) => formatExactMoney(fee) },
  {
    title: "Status",
    cell: ({ status }) => <span class={status === "lockedIn" ? "" : "warn"}>{humanize(status)}</span>,
  },
];

export function TradesPanel({ login: { client, mpid }, date }: ReportProps) {
  const [cursors, setCursors] = useState<readonly string[]>([]);
  const [consented, setConsented] = useState<readonly string[]>([]);
  const after = cursors.at(-1);
  const page = useQuery(() => client.clearing.trades({ date, after }), [client, date, after], REFRESH_MILLIS);
  const { error, run } = useAction();
  const next = page.value?.next;

  function contraCell({ contra, account, symbol, tradeId, status }: ClearedTrade) {
    if (contra !== null || account !== mpid || tradeId === null || status !== "lockedIn") return contra ?? "Anonymous";
    const name = `${symbol} ${tradeId}`;
    if (consented.includes(name)) return "Awaits its consent";
    const consent = async () => {
      await client.clearing.consent(symbol, tradeId);
      setConsented((names) => [...names, name]);
      page.reload();
    };
    return (
      <button type="button" title="You are named to each other once both agree" onClick={() => run(consent)}>
        Agree to be named
      </button>
    );
  }

  const paging = (
    <div class="clearing-paging">
      <button type="button" disabled={after === undefined} onClick={() => setCursors(cursors.slice(0, -1))}>
        Previous
      </button>
      <button type="button" disabled={!next} onClick={() => next && setCursors([...cursors, next])}>
        Next
      </button>
    </div>
  );
  const rows = page.value?.trades;
  return (
    <Panel title="Locked-in trades" class="clearing-trades" actions={paging}>
      <ErrorMessage error={error} />
      {rows === undefined ? (
        <LoadingOrError error={page.error} />
      ) : (
        <Table
          label="Locked-in trades"
          columns={[...COLUMNS, { title: "Contra", cell: contraCell }]}
          rows={rows}
          rowKey={(trade) => rows.indexOf(trade)}
          empty={next ? "There are none among these symbols." : "There are no trades on this day."}
        />
      )}
    </Panel>
  );
}
